"""Follows all attempts of a property at once, with a register for each state of its automaton.

It guesses nothing, so the same monitor serves an assertion and an assumption.
"""

from collections.abc import Iterable

from capdr._read.verilog.logic.netlist import Clock, Netlist
from capdr._read.verilog.sva.automaton import FAILURE, START, Automaton
from witness.circuit import FALSE


class Monitor:
    def __init__(
        self, netlist: Netlist, automaton: Automaton, clock: Clock, start: int, disable: int
    ) -> None:
        """An attempt begins at each tick with `start`, and `disable` ends all attempts."""
        self._netlist = netlist
        self._automaton = automaton
        self._clock = clock
        self._disable = disable
        states = self._registers(range(FAILURE + 1, len(automaton.edges)), disable)
        self._entered = self._step({START: start} | {s: now for s, (now, _) in states.items()})
        for state, (_, successor) in states.items():
            netlist.graph.drivers[successor] = self._entered[state]
        self.can_starve = bool(automaton.starving)
        self.fails = self._entered[FAILURE]
        """True at a tick at which an attempt fails."""
        self.owes = netlist.graph.any_of(states[state][0] for state in automaton.owing)
        """True while an attempt would fail if no further tick came."""

    def relieved(self) -> int:
        """A literal that recurs for ever exactly if no attempt starves.

        The paths in starving states are marked, and when all those have left, the next ones are.
        """
        graph = self._netlist.graph
        marks = self._registers(self._automaton.starving, self._disable)
        unmarked = graph.any_of(now for now, _ in marks.values()) ^ 1
        kept = self._step({state: now for state, (now, _) in marks.items()})
        for state, (_, successor) in marks.items():
            graph.drivers[successor] = graph.choose(unmarked, self._entered[state], kept[state])
        return unmarked

    def starves(self) -> int:
        """A literal that can recur for ever exactly if an attempt starves.

        It guesses the tick after which no relief comes, and falls for good if that was wrong.
        """
        graph = self._netlist.graph
        (guessed, next_guessed), (wrong, next_wrong) = self._registers(range(2)).values()
        graph.drivers[next_guessed] = graph.either(guessed, graph.wire())
        graph.drivers[next_wrong] = graph.either(wrong, graph.both(guessed, self.relieved()))
        return graph.both(guessed, wrong ^ 1)

    def _registers(self, states: Iterable[int], clear: int = FALSE) -> dict[int, tuple[int, int]]:
        register = self._netlist.register
        return {state: register(self._clock, "monitor", FALSE, clear) for state in states}

    def _step(self, active: dict[int, int]) -> list[int]:
        graph = self._netlist.graph
        entered = [FALSE] * len(self._automaton.edges)
        for state, literal in active.items():
            for target, condition in self._automaton.edges[state].items():
                entered[target] = graph.either(entered[target], graph.both(literal, condition))
        return [graph.both(literal, self._disable ^ 1) for literal in entered]
