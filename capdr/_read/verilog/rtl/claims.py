"""Gives a concurrent assertion the monitors that its role needs."""

from collections.abc import Iterator

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import GLOBAL_CLOCK, Role
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.sequence_reader import SequenceReader, SeveralClocksError
from capdr._read.verilog.rtl.temporal import Claim
from capdr._read.verilog.sva.automaton import FAILURE, build_automaton
from capdr._read.verilog.sva.cases import Cases, UnmonitorableError
from capdr._read.verilog.sva.endings import watch_endings
from capdr._read.verilog.sva.guessing import guess_failure
from capdr._read.verilog.sva.monitor import Monitor
from capdr._read.verilog.sva.properties import HOLDS, Match, Property, can_starve, negate
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

_BUDGET = 200_000
_BUDGET_BEFORE_GUESSING = 10_000


class Monitors:
    def __init__(self, process: Process, claim: Claim, role: Role) -> None:
        self._process = process
        self._netlist = process.hardware.netlist
        self._claim = claim
        self._role = role
        self._clock = GLOBAL_CLOCK if claim.has_several_clocks else claim.clock or GLOBAL_CLOCK
        self._start = FALSE
        self.guesses = False
        """Whether a monitor guesses which attempt to follow."""

    def checks(self) -> Iterator[tuple[Role, Word]]:
        """Those that stand for the claim. Raises UnmonitorableError."""
        formula, antecedent, role = self._claim.formula, self._claim.antecedent, self._role
        self._start, owed = self._starts(), FALSE
        if role is Role.COVERED:
            yield role, self._success(formula)
        elif role is Role.BAD and not can_starve(formula):
            fails, owed = self._failure(formula)
            yield role, fails
        else:
            monitor = self._monitor(formula, _BUDGET)
            if monitor.fails != FALSE or not monitor.can_starve:
                yield role, monitor.fails
            if monitor.can_starve and role is Role.BAD:
                yield Role.JUSTICE, monitor.starves()
            elif monitor.can_starve:
                yield Role.FAIRNESS, monitor.relieved()
            owed = monitor.owes
        if role is Role.BAD and owed:
            yield Role.OWED, self._process.graph.both(owed, self._claim.disable ^ 1)
        if role is Role.BAD and antecedent:
            guesses = self.guesses
            yield Role.TRIGGERED, self._success(Match(False, antecedent, HOLDS, True))
            self.guesses = guesses

    def _monitor(self, formula: Property, budget: int) -> Monitor:
        automaton = build_automaton(Cases(self._netlist.graph, budget), formula)
        # Yosys's dialect needs no clock for a Boolean, nor for `s_eventually` of one.
        is_temporal = len(automaton.edges) > FAILURE + 1 + bool(automaton.starving)
        if self._claim.clock is None and is_temporal:
            raise UnmonitorableError("this property has no clock")
        return Monitor(self._netlist, automaton, self._clock, self._start, self._claim.disable)

    def _failure(self, formula: Property) -> tuple[Word, Word]:
        """Also when a strong demand is open. Precondition: no attempt can starve."""
        try:
            monitor = self._monitor(formula, _BUDGET_BEFORE_GUESSING)
        except UnmonitorableError:
            if self._claim.clock is None:
                raise
            self.guesses, cases = True, Cases(self._netlist.graph, _BUDGET)
            timing = self._clock, self._start, self._claim.disable
            return guess_failure(self._netlist, cases, formula, *timing)
        return monitor.fails, monitor.owes

    def _success(self, formula: Property) -> Word:
        """An attempt succeeds when one of the negation fails."""
        if not can_starve(opposite := negate(formula)):
            return self._failure(opposite)[0]
        if (monitor := self._monitor(opposite, _BUDGET)).can_starve:
            raise UnmonitorableError(
                "a cover that only an endless run can satisfy is not supported"
            )
        return monitor.fails

    def _starts(self) -> Word:
        """At which ticks an attempt begins."""
        graph, netlist, clock = self._netlist.graph, self._netlist, self._claim.clock
        reached = self._process.flow.condition
        counting = TRUE if self._role is Role.EXCLUDED else netlist.counting
        if self._process.kind is Kind.INITIAL:
            if clock is None:
                return graph.both(reached, netlist.first_step)
            if reached != TRUE:
                cause = "a clocked property under a condition in `initial` is not supported"
                raise UnmonitorableError(cause)
            reached, successor = netlist.register(clock, "initial", TRUE)
            graph.drivers[successor] = graph.both(reached, counting ^ 1)
        start = graph.both(reached, counting)
        return netlist.sample(start, clock) if clock and self._claim.has_several_clocks else start


def monitor_ends(process: Process, call: ast.CallExpression) -> Word:
    """For `.triggered`: whether a match of the sequence, begun at any tick, ends at this one."""
    instance, clock, outer = call.arguments[0], process.clock, process.sequence_local
    if not (process.sampler and clock and isinstance(instance, ast.AssertionInstanceExpression)):
        raise unsupported(call, "triggered outside a clocked assertion")
    reader, netlist = SequenceReader(process, call), process.hardware.netlist
    process.sequence_local = reader.locals.read
    try:
        sequence = reader.sequence(reader.body(instance))
        return watch_endings(netlist, Cases(process.graph, _BUDGET), sequence, clock)
    except SeveralClocksError:
        raise unsupported(call, "triggered of a sequence on another clock") from None
    except UnmonitorableError as error:
        raise RefusedError(call, str(error)) from None
    finally:
        process.sequence_local = outer
