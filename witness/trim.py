"""Leaves out of a witness circuit what its proof does not use."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from witness.circuit import Circuit, cone, literal_array

_BYTES_PER_GATE = 3
_BYTES_PER_LATCH = 6
_BYTES_PER_PAIR = 10

_Gates = list[tuple[int, int, int]]


def trim(witness: Circuit, model: Circuit) -> Circuit:
    """Drops unread gates, and also inputs and latches if that outweighs the mapping it takes.

    Only latches that the property or a constraint reads need a next value. Those that merely feed
    these next values become inputs. Precondition: signals map by position, and the property reads
    whatever the reset functions of its latches read.
    """
    claims = [*witness.bads, *witness.constraints]
    first_latch = witness.input_count + 1
    latches = [leaf for leaf in _leaves(witness, claims)[0] if leaf >= first_latch]
    nexts = [witness.nexts[latch - first_latch] for latch in latches]
    leaves, gates = _leaves(witness, claims + nexts)
    live_gates = cone(witness, [*claims, *witness.nexts, *witness.resets])

    saved = _BYTES_PER_GATE * (len(live_gates) - len(gates))
    saved += _BYTES_PER_LATCH * (witness.latch_count - len(latches))
    # A mapping would tie the witness to a numbering that Certifaiger cannot read.
    if saved <= _BYTES_PER_PAIR * (len(leaves) + 1) or model.renumbering is not None:
        every_latch = range(first_latch, witness.first_gate)
        return _part(witness, range(1, first_latch), every_latch, live_gates)

    inputs = sorted(set(leaves).difference(latches))
    kept = enumerate([*inputs, *latches], 1)
    pairs = [f"{2 * position} {2 * leaf}" for position, leaf in kept if leaf < model.first_gate]
    comments = [f"MAPPING {len(pairs)}", *pairs, *witness.comments]
    return replace(_part(witness, inputs, latches, gates), comments=comments)


def _part(
    witness: Circuit, inputs: Sequence[int], latches: Sequence[int], gates: _Gates
) -> Circuit:
    """These variables alone, numbered in this order."""
    renamed = literal_array([0]) * witness.variable_count
    for position, variable in enumerate(chain(inputs, latches, (gate[0] for gate in gates)), 1):
        renamed[variable] = 2 * position

    def rename(literals: Iterable[int]) -> Sequence[int]:
        return literal_array(renamed[literal >> 1] | literal & 1 for literal in literals)

    positions = [latch - witness.input_count - 1 for latch in latches]
    return Circuit(
        input_count=len(inputs),
        nexts=rename(witness.nexts[position] for position in positions),
        resets=rename(witness.resets[position] for position in positions),
        lefts=rename(left for _, left, _ in gates),
        rights=rename(right for _, _, right in gates),
        bads=rename(witness.bads),
        constraints=rename(witness.constraints),
        comments=witness.comments,
    )


def _leaves(circuit: Circuit, roots: list[int]) -> tuple[list[int], _Gates]:
    """The input and latch variables that the roots read, and the gates on the way."""
    gates = cone(circuit, roots)
    literals = {*roots, *(left for _, left, _ in gates), *(right for _, _, right in gates)}
    end = 2 * circuit.first_gate
    return sorted({literal >> 1 for literal in literals if 1 < literal < end}), gates
