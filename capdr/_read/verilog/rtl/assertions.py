"""Turns assertion statements into checks."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from pyslang import ast
from pyslang.syntax import ConcurrentAssertionStatementSyntax, ImmediateAssertionStatementSyntax

from capdr._read.verilog.logic.netlist import Check, Clock, Role
from capdr._read.verilog.rtl.claims import monitor_claim
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.temporal import read_claim
from capdr._read.verilog.sva.cases import UnmonitorableError
from capdr._read.verilog.text.places import RefusedError, unsupported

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
    try:
        for each, event in monitor_claim(process, claim, role):
            _add(process, statement, each, claim.clock, event)
    except UnmonitorableError as error:
        raise RefusedError(statement, str(error)) from None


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
