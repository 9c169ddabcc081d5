"""An and-inverter graph whose wires may be read before they are driven. Literals are AIGER's."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from witness.circuit import FALSE, TRUE


@dataclass(frozen=True, slots=True)
class Latch:
    successor: int
    initial: int | None
    """A constant, or None for any value."""
    label: str


class Graph:
    """A wire without a driver takes any value in any step."""

    def __init__(self) -> None:
        self.gates: dict[int, tuple[int, int]] = {}
        self.drivers: dict[int, int] = {}
        self.latches: dict[int, Latch] = {}
        self._known: dict[tuple[int, int], int] = {}
        self._unused = 2

    def wires(self, count: int) -> range:
        first = self._unused
        self._unused += 2 * count
        return range(first, self._unused, 2)

    def wire(self) -> int:
        return self.wires(1)[0]

    def latch(self, successor: int, initial: int | None, label: str) -> int:
        literal = self.wire()
        self.latches[literal] = Latch(successor, initial, label)
        return literal

    def both(self, left: int, right: int) -> int:
        if left < right:
            left, right = right, left
        if right in (TRUE, left):
            return left
        if right in (FALSE, left ^ 1):
            return FALSE
        operands = left, right
        gate = self._known.setdefault(operands, self._unused)
        if gate == self._unused:
            self.gates[gate] = operands
            self._unused += 2
        return gate

    def either(self, left: int, right: int) -> int:
        return self.both(left ^ 1, right ^ 1) ^ 1

    def select(self, condition: int, if_true: int, if_false: int) -> int:
        if if_true == if_false:
            return if_true
        if if_true == TRUE:
            return self.either(condition, if_false)
        if if_false == TRUE:
            return self.either(condition ^ 1, if_true)
        return self.either(self.both(condition, if_true), self.both(condition ^ 1, if_false))

    def differ(self, left: int, right: int) -> int:
        return self.select(max(left, right), min(left, right) ^ 1, min(left, right))

    def all_of(self, literals: Iterable[int]) -> int:
        return reduce(self.both, literals, TRUE)

    def any_of(self, literals: Iterable[int]) -> int:
        return reduce(self.either, literals, FALSE)

    def cone(self, roots: Iterable[int]) -> set[int]:
        """The positive literals that the roots read, in this step or an earlier one."""
        seen: set[int] = set()
        pending = [*roots]
        while pending:
            if (node := pending.pop() & ~1) in seen:
                continue
            seen.add(node)
            if node in self.gates:
                pending += self.gates[node]
            elif node in self.drivers:
                pending.append(self.drivers[node])
            elif node in self.latches:
                pending.append(self.latches[node].successor)
        return seen


class LoopError(Exception):
    def __init__(self, nodes: list[int]) -> None:
        self.nodes = nodes


class Substitution:
    """Rebuilds literals with wires replaced, and with the constants that this uncovers folded."""

    def __init__(self, graph: Graph, replacements: dict[int, int]) -> None:
        self._graph = graph
        self._replacements = replacements
        self._done = {FALSE: FALSE, TRUE: TRUE}

    def __call__(self, literal: int) -> int:
        """Raises LoopError if the literal depends on itself within a step."""
        done, gates = self._done, self._graph.gates
        path = {} if literal in done else {literal & ~1: None}
        while path:
            node = next(reversed(path))
            if node in gates:
                operands = gates[node]
            elif node in self._replacements:
                operands = self._replacements[node], TRUE
            else:
                done[node] = node
                operands = node, TRUE
            left, right = done.get(operands[0]), done.get(operands[1])
            if FALSE in (left, right):
                left = right = FALSE
            if left is None or right is None:
                if (needed := operands[right is None] & ~1) in path:
                    nodes = [*path]
                    raise LoopError(nodes[nodes.index(needed) :])
                path[needed] = None
            else:
                done[node] = self._graph.both(left, right)
                done[node ^ 1] = done[node] ^ 1
                path.popitem()
        return done[literal]
