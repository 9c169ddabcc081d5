"""The universal automaton of a property: an attempt holds if all of its paths do.

A state is a clause of open demands. A path fails if it reaches the empty clause, or if it stays
for ever among states whose weak demands all run out, leaving strong ones that are never met.
Breakpoints (Miyano and Hayashi, 1984) tell when they have run out.
"""

from collections import deque
from dataclasses import dataclass
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import product

from capdr._read.verilog.sva.cases import Cases, UnmonitorableError
from capdr._read.verilog.sva.properties import Clause, Property, can_starve, is_strong, progress
from capdr._read.verilog.sva.sequences import Letter

START, FAILURE = 0, 1


@dataclass(frozen=True)
class Automaton:
    edges: list[dict[int, int]]
    """For each state, the condition for moving to each successor."""
    starving: list[int]
    """A path fails if it stays among these states for ever."""
    owing: list[int]
    """A path fails if it ends in one of these, as all their demands are strong."""


@dataclass(frozen=True)
class _State:
    demands: frozenset[Property]
    watched: frozenset[Property] = frozenset()
    """The weak demands that descend from those at the last breakpoint, where this was empty."""


def build_automaton(cases: Cases, formula: Property) -> Automaton:
    """Raises UnmonitorableError."""
    explorer = _Explorer(formula)
    edges = []
    while explorer.pending:
        state = explorer.pending.popleft()
        successors = partial(explorer.successors, state)
        edges.append(cases.conditions(successors, len(state.demands)) if state.demands else {})
    demands = {number: state.demands for state, number in explorer.numbers.items()}
    owing = [n for n, clause in demands.items() if clause and all(map(is_strong, clause))]
    if not can_starve(formula):
        return Automaton(edges, [], owing)
    breakpoints = {number for state, number in explorer.numbers.items() if not state.watched}
    starving = [_starving(edges, part, breakpoints) for part in _components(edges)]
    return Automaton(edges, sorted(state for part in starving for state in part), owing)


class _Explorer:
    def __init__(self, formula: Property) -> None:
        self._watches = can_starve(formula)
        failure = _State(frozenset())
        self.numbers = {failure: FAILURE}
        self.pending = deque([_State(frozenset([formula])), failure])

    def _number(self, state: _State) -> int:
        if state not in self.numbers:
            self.numbers[state] = len(self.numbers) + 1
            self.pending.append(state)
        return self.numbers[state]

    def successors(self, state: _State, letter: Letter) -> list[int]:
        demands = sorted(state.demands, key=repr)
        options: list[list[Clause]] = []
        for demand in demands:
            options.append(progress(demand, letter))
            if not options[-1]:
                return []
        successors = []
        for clauses in product(*options):
            watched = (
                each
                for demand, clause in zip(demands, clauses, strict=True)
                if self._watches and (demand in state.watched or not state.watched)
                for each in clause
                if not each.strong
            )
            successors.append(_State(frozenset().union(*clauses), frozenset(watched)))
        return [*map(self._number, successors)]


def _starving(edges: list[dict[int, int]], component: set[int], breakpoints: set[int]) -> set[int]:
    """The component, if every cycle in it passes a breakpoint. Either all or none must."""
    if not component & breakpoints or not _has_cycle(edges, component):
        return set()
    if _has_cycle(edges, component - breakpoints):
        raise UnmonitorableError(
            "an unbounded weak operator inside a strong one, as in s_eventually always, "
            "is not supported"
        )
    return component


def _has_cycle(edges: list[dict[int, int]], states: set[int]) -> bool:
    try:
        TopologicalSorter({state: edges[state].keys() & states for state in states}).prepare()
    except CycleError:
        return True
    return False


def _components(edges: list[dict[int, int]]) -> list[set[int]]:
    """The strongly connected ones, by Kosaraju's method."""
    predecessors: list[list[int]] = [[] for _ in edges]
    finished, seen, path = [], {START}, [(START, iter(edges[START]))]
    while path:
        state, successors = path[-1]
        if (successor := next(successors, None)) is None:
            finished.append(path.pop()[0])
            continue
        predecessors[successor].append(state)
        if successor not in seen:
            seen.add(successor)
            path.append((successor, iter(edges[successor])))
    components = []
    for root in reversed(finished):
        members, pending = set(), [root]
        while pending:
            if (state := pending.pop()) in seen:
                seen.remove(state)
                members.add(state)
                pending += predecessors[state]
        components.append(members)
    return components
