"""Turns a k-induction proof into a 1-inductive one (Yu, Biere and Heljanko, CAV 2021).

The witness remembers the reduced circuit's last k-1 steps in a shift register, each copy with a bit
that says whether it is filled yet. The invariant says that the filled copies and the live state
form a good run, which starts at reset unless the register is full. In that run, only the latches
that the proof rests on follow from the step before.
"""

from collections.abc import Sequence
from dataclasses import replace

from capdr._reduce.reduction import Reduction
from capdr._search.answer import InductionProof
from witness import Circuit
from witness.builder import Builder, add_signals
from witness.circuit import FALSE, TRUE, Clause, cone


def add_history(
    extended: Circuit, reduction: Reduction, proof: InductionProof
) -> tuple[Circuit, list[Clause]]:
    """The circuit with the register, and the clauses of the invariant."""
    reduced = reduction.circuit
    linked = range(reduced.latch_count) if proof.latches is None else proof.latches
    latches = [reduced.latches[position] >> 1 for position in linked]
    roots = [*reduced.constraints, *reduced.bads, *(reduced.nexts[each] for each in linked)]
    leaves, gates = cone(reduced, roots)
    # A copy is its filled bit, in the place of the constant, then the inputs and the latches.
    variables = sorted({0, *leaves, *latches})
    width = len(variables)
    grown = add_signals(extended, (proof.depth - 1) * width)
    register = [TRUE, *(reduction.origins[variable] for variable in variables[1:])]
    register += grown.latches[extended.latch_count :]
    nexts = [*grown.nexts[: extended.latch_count], *register[:-width]]
    builder = Builder(replace(grown, nexts=nexts))
    clauses = []
    for start in range(width, len(register), width):
        newer, older = (
            dict(zip(variables, register[first : first + width], strict=True))
            for first in (start - width, start)
        )
        clauses += _link(builder, reduced, gates, linked, older, newer)
    return builder.finish(), clauses


def _link(
    builder: Builder,
    reduced: Circuit,
    gates: Sequence[int],
    linked: Sequence[int],
    older: dict[int, int],
    newer: dict[int, int],
) -> list[Clause]:
    copies = {**older, 0: FALSE}

    def copy(literal: int) -> int:
        return copies[literal >> 1] ^ literal & 1

    for gate in gates:
        position = gate - reduced.first_gate
        copies[gate] = builder.conjoin(
            copy(reduced.lefts[position]), copy(reduced.rights[position])
        )
    filled, newer_filled = older[0], newer[0]
    clauses: list[Clause] = [(filled ^ 1, newer_filled)]
    clauses += [(filled ^ 1, copy(constraint)) for constraint in reduced.constraints]
    clauses += [(filled ^ 1, copy(bad) ^ 1) for bad in reduced.bads]
    for position in linked:
        latch, successor = newer[reduced.latches[position] >> 1], copy(reduced.nexts[position])
        clauses += [(filled ^ 1, latch ^ sign, successor ^ sign ^ 1) for sign in (0, 1)]
        if (reset := reduced.resets[position]) <= TRUE:
            clauses.append((filled, newer_filled ^ 1, latch ^ reset ^ 1))
    return clauses
