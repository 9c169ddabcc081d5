"""Turns assertion statements into checks."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from pyslang import ast
from pyslang.syntax import ConcurrentAssertionStatementSyntax, ImmediateAssertionStatementSyntax

from capdr._read.verilog.logic.netlist import GLOBAL_CLOCK, Check, Clock, Role
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.temporal import Claim, read_claim
from capdr._read.verilog.sva.automaton import FAILURE, UnmonitorableError, build_automaton
from capdr._read.verilog.sva.monitor import Monitor
from capdr._read.verilog.sva.properties import HOLDS, Match, Property, negate
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

Assertion = ast.ImmediateAssertionStatement | ast.ConcurrentAssertionStatement
_Syntax = ImmediateAssertionStatementSyntax | ConcurrentAssertionStatementSyntax

_ROLES = {
    ast.AssertionKind.Assert: Role.BAD,
    ast.AssertionKind.Assume: Role.EXCLUDED,
    ast.AssertionKind.Restrict: Role.EXCLUDED,
    ast.AssertionKind.CoverProperty: Role.COVERED,
    ast.AssertionKind.CoverSequence: Role.COVERED,
}


def immediate_assertion(process: Process, statement: ast.ImmediateAssertionStatement) -> None:
    role, holds = _ROLES[statement.assertionKind], process.truth(statement.cond)
    event = process.graph.both(process.flow.condition, holds ^ (role is not Role.COVERED))
    if process.kind is Kind.INITIAL:
        event = process.graph.both(event, process.hardware.netlist.first_step)
    _add(process, statement, role, process.clock, event)
    with _reporting(process):
        process.branch(holds, statement.ifTrue, statement.ifFalse)


def concurrent_assertion(process: Process, statement: ast.ConcurrentAssertionStatement) -> None:
    if (role := _ROLES.get(statement.assertionKind)) is None:
        raise unsupported(statement, "expect")
    _require_quiet_actions(process, statement)
    claim = read_claim(process, statement, covering=role is Role.COVERED)
    if role is Role.COVERED:
        _add(
            process,
            statement,
            role,
            claim.clock,
            _witness(process, statement, claim, claim.formula),
        )
        return
    monitor, starves = _monitor(process, statement, claim, claim.formula)
    if monitor.fails != FALSE or not starves:
        _add(process, statement, role, claim.clock, monitor.fails)
    if starves and role is Role.BAD:
        _add(process, statement, Role.JUSTICE, claim.clock, monitor.starves())
    elif starves:
        _add(process, statement, Role.FAIRNESS, claim.clock, monitor.relieved())
    if role is Role.BAD and claim.antecedent:
        matched = _witness(process, statement, claim, Match(False, claim.antecedent, HOLDS, True))
        _add(process, statement, Role.TRIGGERED, claim.clock, matched)


def _witness(process: Process, statement: Assertion, claim: Claim, formula: Property) -> int:
    """True when an attempt of the formula succeeds, which is when one of its negation fails."""
    monitor, starves = _monitor(process, statement, claim, negate(formula))
    if starves:
        raise unsupported(statement, "a cover that only an endless run can satisfy")
    return monitor.fails


def _monitor(
    process: Process, statement: Assertion, claim: Claim, formula: Property
) -> tuple[Monitor, bool]:
    """Also whether an attempt can starve."""
    netlist, start = process.hardware.netlist, process.flow.condition
    try:
        automaton = build_automaton(process.graph, formula)
    except UnmonitorableError as error:
        raise RefusedError(statement, str(error)) from None
    # Yosys's dialect needs no clock for a Boolean, nor for `s_eventually` of one.
    if claim.clock is None and len(automaton.edges) > FAILURE + 1 + bool(automaton.starving):
        raise RefusedError(statement, "this property has no clock")
    clock = claim.clock or GLOBAL_CLOCK
    if process.kind is Kind.INITIAL:
        first = netlist.first_step
        if claim.clock:
            first, successor = netlist.register(clock, "initial", TRUE)
            process.graph.drivers[successor] = FALSE
            if start != TRUE:
                raise unsupported(statement, "a clocked property under a condition in `initial`")
        start = process.graph.both(start, first)
    return Monitor(netlist, automaton, clock, start, claim.disable), bool(automaton.starving)


def _require_quiet_actions(process: Process, statement: ast.ConcurrentAssertionStatement) -> None:
    """They run when an attempt ends, not with their process, so they may only print."""
    flow = process.flow
    before, checks = dict(flow.assigned), len(process.hardware.netlist.checks)
    with _reporting(process):
        process.execute(statement.ifTrue)
        process.execute(statement.ifFalse)
    changed = {key & ~1 for key, _ in flow.assigned.items() - before.items()} - process.temporaries
    if changed or len(process.hardware.netlist.checks) > checks:
        raise unsupported(statement, "an action block that does more than print")


@contextmanager
def _reporting(process: Process) -> Iterator[None]:
    outer, process.reporting = process.reporting, True
    yield
    process.reporting = outer


def _add(
    process: Process, statement: Assertion, role: Role, clock: Clock | None, event: int
) -> None:
    if process.kind is Kind.RESET:
        return
    hardware, syntax = process.hardware, cast(_Syntax, statement.syntax)
    label = syntax.label.name.valueText if syntax.label else syntax.keyword.valueText
    label, place = (
        hardware.label(statement, process.context.prefix + label),
        hardware.places.of(statement),
    )
    hardware.netlist.checks.append(Check(role, label, place, clock, event))
    hardware.settled.add(statement)
