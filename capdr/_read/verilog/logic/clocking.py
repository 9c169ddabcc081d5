"""Decides what a step is, and turns registers into latches that move in every step."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache

from capdr._read.verilog.logic.graph import Substitution
from capdr._read.verilog.logic.netlist import Check, Clock, Netlist, Register, Role
from witness import InputError
from witness.circuit import FALSE, TRUE

_LIVENESS = (Role.JUSTICE, Role.FAIRNESS)

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Timing:
    checks: list[Check]
    """Their literals count in every step."""
    clock: int | None = None
    """The input, negated if it falls, of which a step is a cycle."""
    ticks: list[int] = field(default_factory=list)
    """Otherwise, the edges of inputs, which are taken to recur."""


def apply_clocks(netlist: Netlist) -> Timing:
    graph = netlist.graph
    resolve = Substitution(graph, graph.drivers)
    clocks = {write.clock for register in netlist.registers.values() for write in register.writes}
    clocks |= {check.clock for check in netlist.checks if check.clock}
    signals = {clock: None if clock.signal is None else resolve(clock.signal) for clock in clocks}
    driven = (graph.gates, graph.latches, netlist.registers)
    inputs = {
        s for s in signals.values() if s and s > TRUE and all(s & ~1 not in d for d in driven)
    }
    for check in netlist.checks:
        if check.clock and (signal := signals[check.clock]) is not None:
            _examine(check, check.clock, signal, signal in inputs)
    distinct = set(signals.values())
    if distinct <= {None}:
        return Timing(_Cycles(netlist).lower())
    if len(distinct) == len(inputs) == 1 and min(inputs) & ~1 not in _data(netlist, clocks):
        return Timing(_Cycles(netlist).lower(), clock=min(inputs))
    moments = _Moments(netlist, signals)
    return Timing(moments.lower(), ticks=[*map(moments.edge, sorted(inputs))])


def _examine(check: Check, clock: Clock, signal: int, is_input: bool) -> None:
    if check.role in _LIVENESS and not (is_input and clock.gate == TRUE):
        raise InputError(f"{check.place}: liveness needs a clock that is an input, without a gate")
    if signal <= TRUE and check.role is not Role.TRIGGERED:
        _log.warning("%s: the clock of %s never ticks", check.place, check.label)


def _data(netlist: Netlist, clocks: Iterable[Clock]) -> set[int]:
    """Whatever registers and checks read, other than as their clock."""
    roots = [check.literal for check in netlist.checks] + [clock.gate for clock in clocks]
    for register in netlist.registers.values():
        roots += [literal for write in register.writes for literal in (write.enable, write.value)]
        roots += [literal for reset in register.resets for literal in reset]
    return netlist.graph.cone([*roots, *netlist.initial.values()])


class _Cycles:
    """A step is a cycle of the one clock, and a clocked check counts in the cycle it samples."""

    def __init__(self, netlist: Netlist) -> None:
        self._netlist = netlist
        self._graph = netlist.graph
        self._race = cache(lambda _first, _second: self._graph.wire())

    def lower(self) -> list[Check]:
        for wire, register in self._netlist.registers.items():
            value = self._state(wire, register)
            for condition, forced in register.resets:
                value = self._graph.select(condition, forced, value)
            self._graph.drivers[wire] = value
        return [
            replace(check, literal=self._on_tick(check.clock, check.literal))
            if check.clock and check.role not in _LIVENESS
            else check
            for check in self._netlist.checks
        ]

    def _on_tick(self, clock: Clock, literal: int) -> int:
        return self._graph.both(clock.gate, literal)

    def _state(self, wire: int, register: Register) -> int:
        writes = [(self._on_tick(w.clock, w.enable), w.value) for w in register.writes]
        return self._netlist.remember(wire, self._written(writes, wire), register.label)

    def _written(self, writes: list[tuple[int, int]], value: int) -> int:
        """Of processes that write at once, any may come last."""
        graph, earlier = self._graph, FALSE
        for enable, written in writes:
            loses = earlier and graph.both(earlier, self._race(earlier, enable))
            value = graph.select(graph.both(enable, loses ^ 1), written, value)
            earlier = graph.either(earlier, enable)
        return value


class _Moments(_Cycles):
    """A step is any moment, and an edge samples the values of the step before it."""

    def __init__(self, netlist: Netlist, signals: dict[Clock, int | None]) -> None:
        super().__init__(netlist)
        self._signals = signals
        self._before = cache(lambda literal: self._graph.latch(literal, FALSE, "sampled"))

    def edge(self, signal: int) -> int:
        return self._graph.both(signal, self._sampled(signal ^ 1))

    def _sampled(self, literal: int) -> int:
        """False in the first step, unless it is constant."""
        return literal if literal <= TRUE else self._before(literal)

    def _on_tick(self, clock: Clock, literal: int) -> int:
        gated = super()._on_tick(clock, literal)
        if (signal := self._signals[clock]) is None:
            return gated
        return self._graph.both(self.edge(signal), self._sampled(gated))

    def _state(self, wire: int, register: Register) -> int:
        """The global clock writes at the end of a step, and any other at the start of the next."""
        late = [write for write in register.writes if write.clock.signal is None]
        early = [
            (self._on_tick(write.clock, write.enable), self._sampled(write.value))
            for write in register.writes
            if write not in late
        ]
        return self._written(early, super()._state(wire, replace(register, writes=late)))
