"""Solves a condition for the inputs that it equates with other terms.

For `(pc == 0 and x_next == x + 1) or (pc == 1 and x_next == 0)`, the solution is
`x_next = ite(pc == 0, x + 1, 0)` under the guard `pc == 0 or pc == 1`. Where two cases may both be
enabled, a new input chooses. So the solution loses no way to meet the condition, and under its
guard it adds none.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from capdr._reduce.words.rewriter import Rewriter
from witness.order import dependency_order

_MOST_NESTED_CHOICES = 100
_MOST_CASES = 2000  # Every two of them are compared.


class Solution(NamedTuple):
    guard: int
    values: Mapping[int, int]
    """Neither they nor the guard read an input that has a value here."""


class RelationSolver:
    """A set of inputs is a number, with one bit for each."""

    def __init__(self, graph: Rewriter, inputs: Sequence[int]) -> None:
        """Of two inputs that are equated, the earlier one is solved for."""
        self._graph, self._inputs = graph, inputs
        self._bits = {leaf: 1 << place for place, leaf in enumerate(inputs)}
        self._read_sets: list[int] = []
        self._solved: dict[tuple[int, int], Solution] = {}
        self._spares: dict[int, int] = {}
        self._equated_sets: dict[int, int] = {}
        self.meanings: dict[int, int] = {}
        """For each new input, the value with which it repeats a given way to meet the condition."""

    def solve(self, condition: int) -> Solution:
        return self._conjunction(condition, (1 << len(self._inputs)) - 1, 0)

    def substitute(self, roots: Sequence[int], values: Mapping[int, int]) -> list[int]:
        """Values may read each other's inputs, but not in a cycle."""
        nodes, changed = self._graph.nodes, self._set(values)

        def needs(node: int) -> list[int]:
            if node in values:
                return [values[node]]
            return [arg for arg in nodes[node].args if self._reads(arg) & changed]

        copies: dict[int, int] = {}
        for node in dependency_order(roots, needs):
            args = tuple(copies.get(arg, arg) for arg in nodes[node].args)
            if node in values:
                copies[node] = copies[values[node]]
            elif args == nodes[node].args:
                copies[node] = node
            else:
                copies[node] = self._graph.add(nodes[node]._replace(args=args))
        return [copies[root] for root in roots]

    def _conjunction(self, condition: int, wanted: int, depth: int) -> Solution:
        graph, values = self._graph, dict[int, int]()
        parts, seen, shared, branched = graph.parts(condition, "and"), 0, 0, 0
        for part in parts:
            shared, seen = shared | seen & self._reads(part), seen | self._reads(part)
            branched |= self._always_equated(part, depth)
        # An input that each case of a choice assigns is solved there, and only tested here.
        guards = [part for part in parts if not self._take(part, wanted & ~branched, values)]
        for number, part in enumerate(guards):
            reads = self._reads(part)
            free = (
                wanted & ~self._set(values) & (reads & ~shared | self._always_equated(part, depth))
            )
            free &= ~self._needed(reads & self._set(values), values)
            guards[number], found = self._disjunction(part, free, depth + 1)
            values |= found
        guards = [part for part in guards if not self._take(part, wanted, values)]
        return self._closed(graph.all_of(guards), values, values)

    def _take(self, bit: int, wanted: int, values: dict[int, int]) -> bool:
        """Makes the bit the definition of an input, if it can be one."""
        for leaf, value in self._equations(bit):
            unread = wanted & ~self._needed(self._reads(value), values)
            if leaf not in values and self._bits[leaf] & unread:
                values[leaf] = value
                return True
        return False

    def _closed(self, guard: int, leaves: Collection[int], values: Mapping[int, int]) -> Solution:
        guard, *solved = self.substitute([guard, *leaves], values)
        return Solution(guard, dict(zip(leaves, solved, strict=True)))

    def _always_equated(self, choice: int, depth: int) -> int:
        """The inputs for which every case has an equation. None, if the bit is no choice."""
        if choice not in self._equated_sets:
            cases, common = self._cases(choice, depth), -1
            for case in cases:
                own = 0
                for part in self._graph.parts(case, "and"):
                    own |= self._set({leaf for leaf, _ in self._equations(part)})
                    own |= self._always_equated(part, depth + 1)
                common &= own
            self._equated_sets[choice] = common if cases else 0
        return self._equated_sets[choice]

    def _cases(self, bit: int, depth: int) -> list[int]:
        is_open = self._reads(bit) and depth <= _MOST_NESTED_CHOICES
        cases = self._graph.parts(bit, "or") if is_open else []
        return cases if 1 < len(cases) <= _MOST_CASES else []

    def _disjunction(self, condition: int, wanted: int, depth: int) -> Solution:
        if not wanted or not (cases := self._cases(condition, depth)):
            return Solution(condition, {})
        if (condition, wanted) not in self._solved:
            each = [self._conjunction(case, wanted, depth) for case in cases]
            self._solved[condition, wanted] = self._merge(condition, cases, each)
        return self._solved[condition, wanted]

    def _merge(self, condition: int, cases: Sequence[int], each: Sequence[Solution]) -> Solution:
        """Where a case leaves open what another one solves, a new input takes its place."""
        graph, leaves = self._graph, sorted({leaf for one in each for leaf in one.values})
        if not leaves:
            return Solution(condition, {})
        each = [
            self._closed(
                guard, leaves, {n: values[n] if n in values else self._spare(n) for n in leaves}
            )
            for guard, values in each
        ]
        guards = [one.guard for one in each]
        taken, values = self._taken(cases, guards), {}
        for leaf in each[0].values:
            groups = defaultdict(list)
            for one, is_taken in zip(each, taken, strict=True):
                groups[one.values[leaf]].append(is_taken)
            value, *rarer = sorted(groups, key=lambda value: -len(groups[value]))
            for other in rarer:
                value = graph.apply("ite", graph.any_of(groups[other]), other, value)
            values[leaf] = value
        return Solution(graph.any_of(guards), values)

    def _taken(self, cases: Sequence[int], guards: Sequence[int]) -> list[int]:
        """Exactly one of these holds if any guard does."""
        graph, taken = self._graph, list[int]()
        known = [self._fixed_words(guard) for guard in guards]
        for number, (case, guard) in enumerate(zip(cases, guards, strict=True)):
            own = known[number].items()
            rivals = [
                n
                for n, theirs in enumerate(known)
                if n != number and all(theirs.get(word, value) == value for word, value in own)
            ]
            parts = [guard, *(graph.apply("not", taken[n]) for n in rivals if n < number)]
            if later := [guards[n] for n in rivals if n > number]:
                self.meanings[choice := graph.leaf("input", 1)] = case
                parts.append(graph.implies(graph.any_of(later), choice))
            taken.append(graph.all_of(parts))
        return taken

    def _fixed_words(self, guard: int) -> dict[int, int]:
        graph, fixed = self._graph, {}
        for part in graph.parts(guard, "and"):
            op, _, args, _, _ = graph.nodes[part]
            fixed[args[0] if op == "not" else part] = int(op != "not")
            if op == "eq" and (value := graph.value(args[1])) is not None:
                fixed[args[0]] = value
        return fixed

    def _equations(self, bit: int) -> list[tuple[int, int]]:
        graph = self._graph
        op, _, args, _, _ = graph.nodes[bit]
        pairs = [(bit, graph.constant(1, 1))]
        if op == "not":
            pairs = [(args[0], graph.constant(1, 0))]
        elif op == "eq":
            pairs = [(args[0], args[1]), (args[1], args[0])]
        return sorted((p for p in pairs if p[0] in self._bits), key=lambda p: self._bits[p[0]])

    def _needed(self, inputs: int, values: Mapping[int, int]) -> int:
        """These inputs, and all that their values read."""
        news = inputs
        while news:
            reads = (self._reads(values[leaf]) for leaf in self._members(news) if leaf in values)
            news = reduce(or_, reads, 0) & ~inputs
            inputs |= news
        return inputs

    def _spare(self, leaf: int) -> int:
        if leaf not in self._spares:
            self._spares[leaf] = spare = self._graph.leaf("input", *self._graph.nodes[leaf].sort)
            self.meanings[spare] = leaf
        return self._spares[leaf]

    def _reads(self, node: int) -> int:
        sets, nodes = self._read_sets, self._graph.nodes
        for new in range(len(sets), node + 1):
            sets.append(reduce(or_, map(sets.__getitem__, nodes[new].args), self._bits.get(new, 0)))
        return sets[node]

    def _set(self, inputs: Iterable[int]) -> int:
        return sum(map(self._bits.__getitem__, inputs))

    def _members(self, inputs: int) -> Iterable[int]:
        while inputs:
            yield self._inputs[(inputs & -inputs).bit_length() - 1]
            inputs &= inputs - 1
