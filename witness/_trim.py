"""Leaves out of a witness circuit what its proof does not use."""

from collections.abc import Iterable, Sequence

from witness._circuit import Circuit, cone, literal_array

_BYTES_PER_GATE = 3
_BYTES_PER_LATCH = 6
_BYTES_PER_PAIR = 10


def trim(witness: Circuit, model: Circuit) -> Circuit:
    """The witness with an explicit mapping, or unchanged if the mapping would outweigh the gain.

    Only latches that the property or a constraint reads need a next value. Those that merely feed
    these next values become inputs. Precondition: signals map by position, and the property reads
    whatever the reset functions of its latches read.
    """
    claims = [*witness.bads, *witness.constraints]
    first_latch = witness.input_count + 1
    latches = [leaf for leaf in _leaves(witness, claims)[0] if leaf >= first_latch]
    nexts = [witness.nexts[latch - first_latch] for latch in latches]
    leaves, gates = _leaves(witness, claims + nexts)
    inputs = sorted(set(leaves).difference(latches))

    saved = _BYTES_PER_GATE * (len(witness.lefts) - len(gates))
    saved += _BYTES_PER_LATCH * (witness.latch_count - len(latches))
    if saved <= _BYTES_PER_PAIR * (len(leaves) + 1):
        return witness

    order = [0, *inputs, *latches, *(gate for gate, _, _ in gates)]
    renamed = {variable: 2 * position for position, variable in enumerate(order)}

    def rename(literals: Iterable[int]) -> Sequence[int]:
        return literal_array(renamed[literal >> 1] | literal & 1 for literal in literals)

    pairs = [f"{renamed[leaf]} {2 * leaf}" for leaf in leaves if leaf < model.first_gate]
    return Circuit(
        input_count=len(inputs),
        nexts=rename(nexts),
        resets=rename(witness.resets[latch - first_latch] for latch in latches),
        lefts=rename(left for _, left, _ in gates),
        rights=rename(right for _, _, right in gates),
        bads=rename(witness.bads),
        constraints=rename(witness.constraints),
        comments=[f"MAPPING {len(pairs)}", *pairs, *witness.comments],
    )


def _leaves(circuit: Circuit, roots: list[int]) -> tuple[list[int], list[tuple[int, int, int]]]:
    """The input and latch variables that the roots read, and the gates on the way."""
    gates = cone(circuit, roots)
    literals = {*roots, *(left for _, left, _ in gates), *(right for _, _, right in gates)}
    end = 2 * circuit.first_gate
    return sorted({literal >> 1 for literal in literals if 1 < literal < end}), gates
