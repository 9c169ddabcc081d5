"""Turns assertion statements, `$error` and `$fatal` into checks."""

from functools import partial
from typing import cast

from pyslang import ast
from pyslang.syntax import ConcurrentAssertionStatementSyntax, ImmediateAssertionStatementSyntax

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import GLOBAL_CLOCK, Check, Role
from capdr._read.verilog.rtl.claims import Monitors
from capdr._read.verilog.rtl.effects import has_effects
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
    _add_now(process, statement, role, _keyword(statement), holds ^ (role is not Role.COVERED))

    def report() -> None:
        outer, process.reporting = process.reporting, True
        process.execute(statement.ifFalse)
        process.reporting = outer

    process.branch(holds, partial(process.execute, statement.ifTrue), report)


def add_alarm(process: Process, call: ast.CallExpression) -> None:
    _add_now(process, call, Role.BAD, call.subroutineName, 1)


def _add_now(
    process: Process, node: Assertion | ast.CallExpression, role: Role, name: str, event: Word
) -> None:
    graph, netlist = process.graph, process.hardware.netlist
    if process.delay:
        raise unsupported(node, "a check after a delay")
    is_in_property = isinstance(process.sampler, ast.Statement)
    if role is Role.EXCLUDED and (is_in_property or process.kind is Kind.FINAL):
        raise unsupported(node, "an assumption in a final block, or called from a property,")
    event = graph.both(process.flow.condition, event)
    if process.kind is Kind.INITIAL:
        event = graph.both(event, netlist.first_step)
    elif role is not Role.EXCLUDED:
        event = graph.both(event, netlist.counting)
    netlist.checks.append(Check(role, *_title(process, node, role, name), process.clock, event))


def concurrent_assertion(process: Process, statement: ast.ConcurrentAssertionStatement) -> None:
    if (role := _ROLES.get(statement.assertionKind)) is None:
        raise unsupported(statement, "expect")
    if process.delay:
        raise unsupported(statement, "a check after a delay")
    # They run when an attempt ends, not with their process.
    for action, alarms in ((statement.ifTrue, True), (statement.ifFalse, False)):
        if action and has_effects(action, alarms):
            raise unsupported(statement, "an action block that does more than print")
    netlist, claim = process.hardware.netlist, read_claim(process, statement, role)
    label, place = _title(process, statement, role, _keyword(statement))
    monitors = Monitors(process, claim, role)
    clock, leading = (
        (GLOBAL_CLOCK, claim.clock) if claim.has_several_clocks else (claim.clock, None)
    )
    try:
        checks = [Check(r, label, place, clock, event, leading) for r, event in monitors.checks()]
    except UnmonitorableError as error:
        raise RefusedError(statement, str(error)) from None
    netlist.checks += checks
    if role is Role.BAD and (monitors.guesses or claim.guesses):
        netlist.guessed.add(f"{label} at {place}")


def _keyword(statement: Assertion) -> str:
    syntax = cast(_Syntax, statement.syntax)
    return syntax.label.name.valueText if syntax.label else syntax.keyword.valueText


def _title(
    process: Process, node: Assertion | ast.CallExpression, role: Role, name: str
) -> tuple[str, str]:
    """The label and the place. Each round of a loop has a cover of its own."""
    place = process.hardware.places.of(node)
    identity = object() if role is Role.COVERED else node
    return process.hardware.label(identity, place, process.context.prefix + name), place
