"""Gives a concurrent assertion the monitors that its role needs."""

from collections.abc import Iterator

from capdr._read.verilog.logic.netlist import GLOBAL_CLOCK, Role
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.temporal import Claim
from capdr._read.verilog.sva.automaton import FAILURE, build_automaton
from capdr._read.verilog.sva.cases import Cases, UnmonitorableError
from capdr._read.verilog.sva.guessing import guess_failure
from capdr._read.verilog.sva.monitor import Monitor
from capdr._read.verilog.sva.properties import HOLDS, Match, Property, can_starve, negate
from witness.circuit import FALSE, TRUE

_BUDGET = 200_000
_BUDGET_BEFORE_GUESSING = 10_000


def monitor_claim(process: Process, claim: Claim, role: Role) -> Iterator[tuple[Role, int]]:
    """The checks that stand for it. Raises UnmonitorableError."""
    monitors = _Monitors(process, claim)
    if role is Role.COVERED:
        yield role, monitors.success(claim.formula)
    elif role is Role.BAD and not can_starve(claim.formula):
        yield role, monitors.failure(claim.formula)
    else:
        monitor = monitors.of(claim.formula, _BUDGET)
        if monitor.fails != FALSE or not monitor.can_starve:
            yield role, monitor.fails
        if monitor.can_starve and role is Role.BAD:
            yield Role.JUSTICE, monitor.starves()
        elif monitor.can_starve:
            yield Role.FAIRNESS, monitor.relieved()
    if role is Role.BAD and claim.antecedent:
        yield Role.TRIGGERED, monitors.success(Match(False, claim.antecedent, HOLDS, True))


class _Monitors:
    def __init__(self, process: Process, claim: Claim) -> None:
        self._netlist = process.hardware.netlist
        self._is_clocked = claim.clock is not None
        self._timing = claim.clock or GLOBAL_CLOCK, _start(process, claim), claim.disable

    def of(self, formula: Property, budget: int) -> Monitor:
        automaton = build_automaton(Cases(self._netlist.graph, budget), formula)
        # Yosys's dialect needs no clock for a Boolean, nor for `s_eventually` of one.
        if not self._is_clocked and len(automaton.edges) > FAILURE + 1 + bool(automaton.starving):
            raise UnmonitorableError("this property has no clock")
        return Monitor(self._netlist, automaton, *self._timing)

    def failure(self, formula: Property) -> int:
        """Precondition: no attempt can starve."""
        try:
            return self.of(formula, _BUDGET_BEFORE_GUESSING).fails
        except UnmonitorableError:
            if not self._is_clocked:
                raise
        return guess_failure(
            self._netlist, Cases(self._netlist.graph, _BUDGET), formula, *self._timing
        )

    def success(self, formula: Property) -> int:
        """An attempt succeeds when one of the negation fails."""
        if not can_starve(opposite := negate(formula)):
            return self.failure(opposite)
        if (monitor := self.of(opposite, _BUDGET)).can_starve:
            raise UnmonitorableError(
                "a cover that only an endless run can satisfy is not supported"
            )
        return monitor.fails


def _start(process: Process, claim: Claim) -> int:
    """At which ticks an attempt begins."""
    netlist, reached = process.hardware.netlist, process.flow.condition
    if process.kind is not Kind.INITIAL:
        return reached
    if claim.clock is None:
        return process.graph.both(reached, netlist.first_step)
    if reached != TRUE:
        raise UnmonitorableError(
            "a clocked property under a condition in `initial` is not supported"
        )
    first, successor = netlist.register(claim.clock, "initial", TRUE)
    process.graph.drivers[successor] = FALSE
    return first
