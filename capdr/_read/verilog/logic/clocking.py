"""Decides what a step is, and makes the registers and checks of a netlist act in steps."""

from collections.abc import Iterator
from dataclasses import dataclass

from capdr._read.verilog.logic.cycles import find_cycles
from capdr._read.verilog.logic.domains import Domains
from capdr._read.verilog.logic.edges import Steps
from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.history import settle_history
from capdr._read.verilog.logic.netlist import GLOBAL_CLOCK, Check, Clock, Edge, Netlist, Role
from capdr._read.verilog.logic.warnings import warn_of_clocking
from witness.circuit import FALSE, TRUE


@dataclass(frozen=True)
class Timing:
    checks: list[Check]
    """Their literals count in every step."""
    clock: Word | None
    """The input, negated if it falls, of which a step is a cycle."""
    causes: set[Word]
    """Otherwise, the bits that the clocks are made of."""
    assumed: list[Word]
    """Literals that hold whenever a step looks at them."""


def apply_clocks(netlist: Netlist, clocking: str) -> Timing:
    settle_history(netlist)
    domains = Domains(netlist, dict(netlist.graph.drivers))  # Without those of registers, to come.
    clocks = [*dict.fromkeys(_clocks(netlist, domains))]
    signals = [*dict.fromkeys(s for c in clocks for s, _ in domains.of(c).ticks if s is not None)]
    inputs = [*filter(domains.is_input, signals)]
    root, cycles, assumed = None, dict[Word, Word](), []
    if clocking != "multiple" and (found := find_cycles(netlist, domains, clocks)):
        root, cycles = found
    if clocking == "single":
        cycles = {signal: int(signal > TRUE) for signal in signals}
        assumed = [signal ^ 1 for signal in inputs if root is None and signal ^ 1 not in inputs]
    warn_of_clocking(netlist, domains, clocks, cycles)
    if netlist.reset_cycles:
        counters = [Clock((Edge(signal),)) for signal in inputs] or [GLOBAL_CLOCK]
        _count_reset_cycles(netlist, counters)
        clocks += counters
    steps = Steps(netlist, domains, cycles)
    steps.lower(clocks)
    for (literal, clock), wire in netlist.samples.items():
        netlist.graph.drivers[wire] = steps.on_tick(clock, literal)
    checks = _Checks(netlist, domains, steps, inputs, every_step=clocking == "single").lower()
    steps.close()
    causes = set() if cycles else domains.leaves(signals, through_latches=False)
    return Timing(checks, root, causes, assumed)


def _clocks(netlist: Netlist, domains: Domains) -> Iterator[Clock]:
    for wire in (*netlist.registers, *netlist.memories):
        yield from domains.clocks(wire)
    yield from (check.clock for check in netlist.checks if check.clock)
    yield from (clock for _, clock in netlist.samples)


def _count_reset_cycles(netlist: Netlist, clocks: list[Clock]) -> None:
    """The reset lasts until every clock input has ticked so often."""
    graph, cycles, done = netlist.graph, netlist.reset_cycles, []
    width = cycles.bit_length()
    for clock in clocks:
        count, successor = netlist.register(clock, "reset_cycles", graph.zero(width), width=width)
        done.append(graph.less(count, graph.like(count, cycles)) ^ 1)
        more = graph.apply("add", count, graph.like(count, 1))
        graph.drivers[successor] = graph.select(done[-1], count, more)
    graph.drivers[netlist.counting] = graph.all_of(done)


class _Checks:
    def __init__(
        self, netlist: Netlist, domains: Domains, steps: Steps, inputs: list[Word], every_step: bool
    ) -> None:
        self._netlist = netlist
        self._graph = netlist.graph
        self._domains = domains
        self._steps = steps
        self._inputs = inputs
        self._every_step = every_step

    def lower(self) -> list[Check]:
        graph, lowered = self._graph, list[Check]()
        for check in self._netlist.checks:
            clock, literal = check.clock, check.literal
            if clock is None or check.role is Role.FAIRNESS:
                pass
            elif check.role is Role.JUSTICE and check.leading:
                literal = graph.both(literal, self._heartbeat(check.leading))
            elif check.role is Role.JUSTICE:
                literal = graph.both(literal, self._steps.on_tick(clock, TRUE))
            elif check.role is not Role.OWED:
                literal = self._steps.on_tick(clock, literal)
            elif self._may_stop(clock):
                check, literal = check._replace(role=Role.JUSTICE), self._stalls(clock, literal)
                if lowered and lowered[-1][:3] == check[:3]:
                    literal = graph.either(literal, lowered.pop().literal)
            if check.role is not Role.OWED:
                lowered.append(check._replace(literal=literal))
        return lowered

    def _may_stop(self, clock: Clock) -> bool:
        """Only a property's own clock is taken to tick for ever, and only if it is an input."""
        return not any(
            gate == TRUE and (signal is None or signal in self._inputs or self._every_step)
            for signal, gate in self._domains.of(clock).ticks
        )

    def _stalls(self, clock: Clock, owed: Word) -> Word:
        """Guesses the last tick, and falls for good if another comes."""
        graph = self._graph
        stopped, wrong, tick = graph.wire(), graph.wire(), self._steps.on_tick(clock, TRUE)
        graph.drivers[stopped] = graph.state(graph.either(stopped, graph.wire()), FALSE, "stopped")
        ticked = graph.either(wrong, graph.both(stopped, tick))
        graph.drivers[wrong] = graph.state(ticked, FALSE, "stopped")
        return graph.all_of([stopped, wrong ^ 1, owed, self._heartbeat(clock)])

    def _heartbeat(self, clock: Clock) -> Word:
        """The edges of the input that the clock is derived from, if there is just one."""
        domains, seen = self._domains, set[Word]()
        signals = {signal for signal, _ in domains.of(clock).ticks if signal is not None}
        while signals - seen:
            seen |= signals
            leaves = domains.leaves(signals, through_latches=False)
            if roots := [signal for signal in self._inputs if signal & ~1 in leaves]:
                is_sole = len({root & ~1 for root in roots}) == 1
                return self._steps.on_tick(Clock((Edge(roots[0]),)), TRUE) if is_sole else TRUE
            behind = [c for wire in domains.registers(signals) for c in domains.clocks(wire)]
            signals = {s for c in behind for s, _ in domains.of(c).ticks if s is not None}
        return TRUE
