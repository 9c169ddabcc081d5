"""Runs all paths through a process at once, and keeps what they have assigned."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from capdr._read.verilog.logic.graph import Graph
from witness.circuit import FALSE, TRUE

Assignments = dict[int, tuple[int, int]]
"""For each bit, on which paths it is assigned and with what value."""


@dataclass(frozen=True, slots=True)
class _Paths:
    condition: int
    assigned: Assignments


class Flow:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.condition = TRUE
        """When execution gets here."""
        self.assigned: Assignments = {}
        self._shared = False
        self._exits: list[tuple[object, list[_Paths]]] = []

    def assign(self, key: int, condition: int, value: int) -> None:
        if self._shared:
            self.assigned, self._shared = dict(self.assigned), False
        if condition != TRUE and (earlier := self.assigned.get(key)):
            value = self._graph.select(condition, value, earlier[1])
            condition = self._graph.either(condition, earlier[0])
        self.assigned[key] = condition, value

    def allows(self, condition: int) -> bool:
        return self._graph.both(self.condition, condition) != FALSE

    def branch(
        self,
        condition: int,
        if_true: Callable[[], object],
        if_false: Callable[[], object] = lambda: None,
    ) -> None:
        """A side that no path takes is not run, so loops and recursion end."""
        reach = [self._graph.both(self.condition, each) for each in (condition, condition ^ 1)]
        if FALSE in reach:
            (if_false if reach[0] == FALSE else if_true)()
            return
        before, jumps = self._saved(), self._jump_count()
        self.condition = reach[0]
        if_true()
        taken = self._saved()
        self.condition, self.assigned = reach[1], before.assigned
        if_false()
        self._merge(condition, taken)
        if self._jump_count() == jumps:
            self.condition = before.condition

    @contextmanager
    def exit_point(self, target: object) -> Iterator[None]:
        """Paths that jump to the target go on after the `with` block."""
        condition, jumps = self.condition, self._jump_count()
        self._exits.append((target, []))
        yield
        for paths in reversed(self._exits.pop()[1]):
            self._merge(paths.condition, paths)
        if self._jump_count() == jumps:
            self.condition = condition

    def can_jump(self, target: object) -> bool:
        return any(each is target for each, _ in self._exits)

    def jump(self, target: object, condition: int = TRUE) -> None:
        """To the innermost such exit point."""
        if (leaving := self._graph.both(self.condition, condition)) != FALSE:
            arrivals = next(paths for each, paths in reversed(self._exits) if each is target)
            arrivals.append(_Paths(leaving, self._saved().assigned))
            self.condition = self._graph.both(self.condition, condition ^ 1)

    def _saved(self) -> _Paths:
        self._shared = True
        return _Paths(self.condition, self.assigned)

    def _jump_count(self) -> int:
        return sum(len(arrivals) for _, arrivals in self._exits)

    def _merge(self, selector: int, other: _Paths) -> None:
        """The selector is true on the other paths, and false on the present ones."""
        graph, ours, theirs = self._graph, self.assigned, other.assigned
        if self.condition == FALSE:
            self.assigned, self._shared = theirs, True
        elif other.condition != FALSE and ours is not theirs:
            for key in sorted({key for key, _ in ours.items() ^ theirs.items()}):
                their = theirs.get(key) or (FALSE, ours[key][1])
                our = ours.get(key) or (FALSE, their[1])
                if self._shared:
                    self.assigned, self._shared = dict(ours), False
                self.assigned[key] = (
                    graph.select(selector, their[0], our[0]),
                    graph.select(selector, their[1], our[1]),
                )
        self.condition = graph.either(self.condition, other.condition)
