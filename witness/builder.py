"""Grows a circuit by latches and structurally hashed gates."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce

from witness.circuit import FALSE, TRUE, Circuit, literal_array


def shift_gates(circuit: Circuit, added_latches: int, literals: Iterable[int]) -> Sequence[int]:
    """The literals as they read after latches are added, which moves every gate up."""
    first, distance = 2 * circuit.first_gate, 2 * added_latches
    return literal_array(lit + distance if lit >= first else lit for lit in literals)


def add_latches(circuit: Circuit, count: int) -> Circuit:
    """Appends latches that stay 0. Names, comments and ignored sections are left behind."""

    def shifted(literals: Iterable[int]) -> Sequence[int]:
        return shift_gates(circuit, count, literals)

    return Circuit(
        input_count=circuit.input_count,
        nexts=[*shifted(circuit.nexts), *[FALSE] * count],
        resets=[*shifted(circuit.resets), *[FALSE] * count],
        lefts=shifted(circuit.lefts),
        rights=shifted(circuit.rights),
        bads=shifted(circuit.properties),
        constraints=shifted(circuit.constraints),
    )


class Builder:
    """Appends gates to a circuit, whose literals stay valid. No new gate is built twice."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._lefts = literal_array(circuit.lefts)
        self._rights = literal_array(circuit.rights)
        self._next_literal = 2 * circuit.variable_count
        self._known: dict[tuple[int, int], int] = {}

    def conjoin(self, left: int, right: int) -> int:
        if left < right:
            left, right = right, left
        if right in (TRUE, left):
            return left
        if right in (FALSE, left ^ 1):
            return FALSE
        gate = self._known.setdefault((left, right), self._next_literal)
        if gate == self._next_literal:
            self._lefts.append(left)
            self._rights.append(right)
            self._next_literal += 2
        return gate

    def differ(self, left: int, right: int) -> int:
        return self.conjoin(self.conjoin(left, right) ^ 1, self.conjoin(left ^ 1, right ^ 1) ^ 1)

    def all_of(self, literals: Iterable[int]) -> int:
        return reduce(self.conjoin, literals, TRUE)

    def any_of(self, literals: Iterable[int]) -> int:
        return self.all_of(literal ^ 1 for literal in literals) ^ 1

    def finish(self) -> Circuit:
        return replace(self._circuit, lefts=self._lefts, rights=self._rights)
