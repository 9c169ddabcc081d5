"""Brings an ASCII file's free numbering and gate order into the circuit's."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from witness.circuit import Circuit, literal_array
from witness.order import CycleError, dependency_order
from witness.text import Cursor


class Definitions:
    """The variables that a file defines, in its order, and the lines that use them."""

    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._lines: dict[int, int] = {0: 0}
        self._early_uses: dict[int, int] = {}
        self._operands: dict[int, tuple[int, int]] = {}

    def define(self, literal: int) -> None:
        if literal < 2 or literal & 1:
            raise self._cursor.error(f"literal {literal} is constant or negated, so not definable")
        if first := self._lines.get(literal >> 1):
            raise self._cursor.error(f"literal {literal} is already defined in line {first}")
        self._lines[literal >> 1] = self._cursor.line_number

    def use(self, literal: int) -> None:
        if literal >> 1 not in self._lines:
            self._early_uses.setdefault(literal, self._cursor.line_number)

    def define_gate(self, gate: int, left: int, right: int) -> None:
        self.define(gate)
        self.use(left)
        self.use(right)
        self._operands[gate >> 1] = left, right

    def first_early_gate(self) -> int | None:
        """The line of the first gate that reads one of a later line."""
        lines = self._lines
        for gate, operands in self._operands.items():
            if any(lines[literal >> 1] > lines[gate] for literal in operands):
                return lines[gate]
        return None

    def complete(self, sections: Circuit, max_variable: int) -> Circuit:
        """Adds the gates to the other sections, which are still in the file's literals."""
        for literal, line in self._early_uses.items():
            if literal >> 1 not in self._lines:
                raise self._cursor.error(f"nothing defines literal {literal}", line)
        gates = self._gate_order()
        order = [*list(self._lines)[: sections.first_gate], *gates]
        ours = {variable: position for position, variable in enumerate(order)}
        unchanged = len(order) == max_variable + 1 and order == list(range(len(order)))

        def rename(literals: Iterable[int]) -> Sequence[int]:
            return literal_array(ours[literal >> 1] << 1 | literal & 1 for literal in literals)

        return replace(
            sections,
            nexts=rename(sections.nexts),
            resets=rename(sections.resets),
            lefts=rename(self._operands[gate][0] for gate in gates),
            rights=rename(self._operands[gate][1] for gate in gates),
            outputs=rename(sections.outputs),
            bads=rename(sections.bads),
            constraints=rename(sections.constraints),
            fairness=rename(sections.fairness),
            justice=tuple(map(rename, sections.justice)),
            renumbering=None if unchanged else ours,
        )

    def _gate_order(self) -> list[int]:
        operands = self._operands
        if all(max(pair) >> 1 < gate for gate, pair in operands.items()):
            return sorted(operands)

        def needs(gate: int) -> list[int]:
            return [literal >> 1 for literal in operands[gate] if literal >> 1 in operands]

        try:
            return dependency_order(operands, needs)
        except CycleError as error:
            gate = error.cycle[0]
            cause = f"gate {2 * gate} is part of a combinational cycle"
            raise self._cursor.error(cause, self._lines[gate]) from None
