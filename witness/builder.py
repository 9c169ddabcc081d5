"""Grows a circuit by latches and structurally hashed gates."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce

from witness.circuit import FALSE, TRUE, Circuit, cone, fair_groups, literal_array


def shift(
    circuit: Circuit, literals: Iterable[int], latches: int, inputs: int = 0
) -> Sequence[int]:
    """The literals as they read after that many signals are added, which moves later ones up."""
    if not latches and not inputs:
        return literal_array(literals)
    first_latch, first_gate = circuit.latches.start, circuit.latches.stop
    return literal_array(
        lit + 2 * (inputs + latches)
        if lit >= first_gate
        else lit + 2 * inputs * (lit >= first_latch)
        for lit in literals
    )


def add_signals(circuit: Circuit, latches: int, inputs: int = 0) -> Circuit:
    """Appends latches that stay 0, and inputs. Keeps only the logic that bears on a verdict."""

    def shifted(literals: Iterable[int]) -> Sequence[int]:
        return shift(circuit, literals, latches, inputs)

    return Circuit(
        input_count=circuit.input_count + inputs,
        nexts=[*shifted(circuit.nexts), *[FALSE] * latches],
        resets=[*shifted(circuit.resets), *[FALSE] * latches],
        lefts=shifted(circuit.lefts),
        rights=shifted(circuit.rights),
        bads=shifted(circuit.properties),
        constraints=shifted(circuit.constraints),
        justice=tuple(map(shifted, fair_groups(circuit))),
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

    def select(self, condition: int, if_true: int, if_false: int) -> int:
        return self.any_of(
            [self.conjoin(condition, if_true), self.conjoin(condition ^ 1, if_false)]
        )

    def copy(self, circuit: Circuit, given: Sequence[int], literals: Sequence[int]) -> list[int]:
        """Builds literals of another circuit, whose lowest variables stand for the given ones."""
        copies = [*given, *[FALSE] * (circuit.variable_count - len(given))]

        def copied(literal: int) -> int:
            return copies[literal >> 1] ^ literal & 1

        for gate in cone(circuit, literals, known=(b"\1" * len(given)).ljust(len(copies), b"\0"))[
            1
        ]:
            position = gate - circuit.first_gate
            operands = circuit.lefts[position], circuit.rights[position]
            copies[gate] = self.conjoin(*map(copied, operands))
        return [*map(copied, literals)]

    def all_of(self, literals: Iterable[int]) -> int:
        return reduce(self.conjoin, literals, TRUE)

    def any_of(self, literals: Iterable[int]) -> int:
        return self.all_of(literal ^ 1 for literal in literals) ^ 1

    def finish(self) -> Circuit:
        return replace(self._circuit, lefts=self._lefts, rights=self._rights)
