"""Turns a k-induction proof into a 1-inductive one (Yu, Biere and Heljanko, CAV 2021).

The witness remembers the reduced circuit's last k-1 steps in a shift register, each copy with a bit
that says whether it is filled yet. The invariant says that the filled copies and the live state
form a good run, which starts at reset unless the register is full.
"""

from collections.abc import Sequence
from dataclasses import replace

from capdr._reduce.reduction import Reduction
from witness import Circuit
from witness.builder import Builder, add_signals
from witness.circuit import FALSE, TRUE, Clause, gates


def add_history(
    extended: Circuit, reduction: Reduction, depth: int
) -> tuple[Circuit, list[Clause]]:
    """The circuit with the register, and the clauses of the invariant."""
    reduced = reduction.circuit
    # A copy is its filled bit, in the place of the constant, then the inputs and the latches.
    width = reduced.first_gate
    grown = add_signals(extended, (depth - 1) * width)
    register = [TRUE, *reduction.origins[1:width], *grown.latches[extended.latch_count :]]
    nexts = [*grown.nexts[: extended.latch_count], *register[:-width]]
    builder = Builder(replace(grown, nexts=nexts))
    clauses = []
    for start in range(width, len(register), width):
        newer, older = register[start - width : start], register[start : start + width]
        clauses += _link(builder, reduced, older, newer)
    return builder.finish(), clauses


def _link(
    builder: Builder, reduced: Circuit, older: Sequence[int], newer: Sequence[int]
) -> list[Clause]:
    copies = [FALSE, *older[1:]]

    def copy(literal: int) -> int:
        return copies[literal >> 1] ^ literal & 1

    for _, left, right in gates(reduced):
        copies.append(builder.conjoin(copy(left), copy(right)))
    filled, newer_filled = older[0], newer[0]
    clauses: list[Clause] = [(filled ^ 1, newer_filled)]
    clauses += [(filled ^ 1, copy(constraint)) for constraint in reduced.constraints]
    clauses += [(filled ^ 1, copy(bad) ^ 1) for bad in reduced.bads]
    latches = newer[1 + reduced.input_count :]
    for latch, successor, reset in zip(latches, reduced.nexts, reduced.resets, strict=True):
        clauses += [(filled ^ 1, latch ^ sign, copy(successor) ^ sign ^ 1) for sign in (0, 1)]
        if reset <= TRUE:
            clauses.append((filled, newer_filled ^ 1, latch ^ reset ^ 1))
    return clauses
