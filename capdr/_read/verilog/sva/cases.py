"""Finds the conditions for a tick's outcomes, by splitting on only the literals that matter."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from capdr._read.verilog.logic.graph import Graph
from capdr._read.verilog.sva.sequences import Letter
from witness.circuit import FALSE, TRUE

_Outcome = TypeVar("_Outcome", bound=Hashable)


class UnmonitorableError(Exception):
    pass


class _UndecidedError(Exception):
    def __init__(self, literal: int) -> None:
        self.literal = literal


class Cases:
    def __init__(self, graph: Graph, budget: int) -> None:
        self._graph = graph
        self._budget = budget

    def conditions(
        self, outcomes: Callable[[Letter], Iterable[_Outcome]], cost: int = 1
    ) -> dict[_Outcome, int]:
        """Each case costs that much. Raises UnmonitorableError once the budget is spent."""

        def split(values: dict[int, bool]) -> dict[_Outcome, int]:
            def letter(literal: int) -> bool:
                if literal not in values:
                    raise _UndecidedError(literal)
                return values[literal]

            self._budget -= cost
            if self._budget < 0:
                raise UnmonitorableError("this property needs too large a monitor; split it up")
            try:
                return dict.fromkeys(outcomes(letter), TRUE)
            except _UndecidedError as undecided:
                asked = undecided.literal
            high, low = (split(values | {asked: v, asked ^ 1: not v}) for v in (True, False))
            return {
                each: self._graph.choose(asked, high.get(each, FALSE), low.get(each, FALSE))
                for each in high | low
            }

        return split({FALSE: False, TRUE: True})
