"""Turns registers and memories into states that move in every step.

A step settles in rounds, as in a simulator: first only the inputs have changed, then the registers
of the edges that this made, then those of the edges that those made. So a clock gate may depend on
the registers behind it, and a pulse that a gate lets through is a tick. In every round a clock
finds the values that the last step ended with, as hardware with a balanced clock tree does.
"""

from collections.abc import Callable, Iterable
from functools import cache, partial

from capdr._read.verilog.logic.domains import Domains
from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.history import Initials
from capdr._read.verilog.logic.netlist import Clock, Netlist, Register
from capdr._read.verilog.logic.substitution import Substitution
from capdr._read.verilog.logic.views import View, Views
from capdr._read.verilog.logic.writes import Tick, write_memory, write_register
from witness.circuit import FALSE, TRUE

_MOST_ROUNDS_OF_A_LOOP = 3


class Steps:
    def __init__(self, netlist: Netlist, domains: Domains, cycles: dict[Word, Word]) -> None:
        """`cycles` has the signals that rise at the end of each step in which a condition holds."""
        self._netlist = netlist
        self._graph = netlist.graph
        self._domains = domains
        self._cycles = cycles
        self._views = Views(netlist, domains)
        self._rounds: list[View] = []
        """Each gives a resolved word's value as that round finds it."""
        self._seen: dict[Word, Word] = {}
        """For each signal, a wire for its value in the last round."""
        self._rises = cache(self._find_rise)
        self._ticks = cache(self._find_ticks)

    def lower(self, clocks: Iterable[Clock]) -> None:
        """Drives the wires of all registers, memories and held values."""
        graph, netlist, initials = self._graph, self._netlist, Initials(self._netlist)
        labels = {wire: register.label for wire, register in netlist.registers.items()}
        values = {
            wire: initials.remember(wire, self._at_end(wire), label)
            for wire, label in (labels | dict.fromkeys(netlist.memories, "memory")).items()
        }
        for number in range(self._count_rounds(clocks)):
            self._rounds.append(Substitution(graph, values.get, follows=False))
            values = {wire: self._after(number, wire, value) for wire, value in values.items()}
        for wire, register in netlist.registers.items():
            if register.clear and not self._late_ticks(register.writes[0].clock):
                values[wire] = graph.both(values[wire], register.clear ^ 1)
        for wire, word in netlist.held.items():
            values[wire] = initials.remember(wire, word, "held")
        graph.drivers.update(values)

    def on_tick(self, clock: Clock, literal: Word) -> Word:
        """True in the steps in which the clock ticks and finds the literal true."""
        ticks = self._late_ticks(clock)
        ticks += (tick for n in range(len(self._rounds)) for tick in self._ticks(n, clock))
        return self._graph.any_of(self._graph.both(when, view(literal)) for when, view in ticks)

    def close(self) -> None:
        """After the last `on_tick`."""
        for signal, wire in self._seen.items():
            self._graph.drivers[wire] = self._rounds[-1](signal)

    def _count_rounds(self, clocks: Iterable[Clock]) -> int:
        """The longest chain of edges. What a loop leaves undone, the next step finds as an edge."""
        domains, depths, has_loop = self._domains, dict[Word, int](), False

        def signals(clock: Clock) -> list[Word]:
            ticks, resets = domains.of(clock)
            return [*resets, *(s for s, _ in ticks if s is not None and s not in self._cycles)]

        def depth(signal: Word) -> int:
            nonlocal has_loop
            if signal not in depths:
                depths[signal] = 0
                behind = {c for wire in domains.registers([signal]) for c in domains.clocks(wire)}
                found = sorted({each for clock in behind for each in signals(clock)})
                depths[signal] = 1 + max(map(depth, found), default=0)
            has_loop |= not depths[signal]
            return depths[signal]

        longest = max((depth(signal) for clock in clocks for signal in signals(clock)), default=0)
        if has_loop and self._cycles:  # There the next step is too late.
            return len(depths)
        return min(longest, _MOST_ROUNDS_OF_A_LOOP) if has_loop else longest

    def _find_rise(self, number: int, signal: Word, is_reset: bool) -> Word:
        """A clock has no edge as the first step starts, and a reset that is active then has one."""
        graph, now = self._graph, self._rounds[number](signal)
        if number:
            return graph.both(now, self._rounds[number - 1](signal) ^ 1)
        if signal not in self._seen:
            self._seen[signal] = graph.wire()
        return graph.both(now, graph.state(self._seen[signal], int(not is_reset), "edge") ^ 1)

    def _late_ticks(self, clock: Clock) -> list[Tick]:
        """Those at the end of the step, which act on the next."""
        return [
            (gate if signal is None else self._graph.both(gate, self._cycles[signal]), _as_it_is)
            for signal, gate in self._domains.of(clock).ticks
            if signal is None or signal in self._cycles
        ]

    def _find_ticks(self, number: int, clock: Clock) -> list[Tick]:
        graph, ticks = self._graph, []
        for signal, gate in self._domains.of(clock).ticks:
            if signal is None or signal in self._cycles:
                continue
            if when := self._rises(number, signal, False):
                view = self._views.at_edge(signal, clock, self._rounds[number])
                ticks.append((graph.both(when, view(gate)), view))
        return ticks

    def _written(self, wire: Word, value: Word, ticks: Callable[[Clock], list[Tick]]) -> Word:
        netlist = self._netlist
        if wire in netlist.memories:
            return write_memory(netlist, value, netlist.memories[wire], ticks)
        return write_register(netlist, value, netlist.registers[wire].writes, ticks)

    def _at_end(self, wire: Word) -> Word:
        """A monitor is also cleared in a cycle in which a gate holds its clock back."""
        kept, register = wire, self._netlist.registers.get(wire)
        if register and register.clear and self._late_ticks(register.writes[0].clock):
            kept = self._graph.both(wire, register.clear ^ 1)
        return self._written(wire, kept, self._late_ticks)

    def _after(self, number: int, wire: Word, value: Word) -> Word:
        value = self._written(wire, value, partial(self._ticks, number))
        register = self._netlist.registers.get(wire)
        return self._reset(number, register, value) if register else value

    def _reset(self, number: int, register: Register, value: Word) -> Word:
        """The process runs at a reset's edge. For a constant, the reset's level says the same."""
        graph, now, domains = self._graph, self._rounds[number], self._domains
        for clock, enable, written in register.writes:
            for reset in () if clock.sampled else domains.of(clock).resets:
                during = domains.during(reset)
                if reset == FALSE or (acts := during(enable)) == FALSE:
                    continue
                low, parts = 0, []
                for part in graph.parts(during(written)):
                    when = now(reset)
                    if (
                        not (is_level := acts == TRUE and part in graph.values)
                        or len(register.writes) > 1
                    ):
                        edge = graph.both(self._rises(number, reset, True), now(acts))
                        # Another process may write while the level lasts.
                        lasts = graph.both(when, graph.wire()) if is_level else FALSE
                        when = graph.either(edge, lasts)
                    old = graph.slice(value, low, graph.width(part))
                    parts.append(graph.select(when, now(part), old))
                    low += graph.width(part)
                value = graph.concat(parts)
        return value


def _as_it_is(word: Word) -> Word:
    return word
