"""The effect of a statement."""

from collections.abc import Iterator
from functools import partial

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.assertions import concurrent_assertion, immediate_assertion
from capdr._read.verilog.rtl.calls import RETURN
from capdr._read.verilog.rtl.clocks import ignore_delay
from capdr._read.verilog.rtl.expressions import condition_of
from capdr._read.verilog.rtl.flow import Arm
from capdr._read.verilog.rtl.loops import BREAK, CONTINUE, run_loop, sole_statement
from capdr._read.verilog.rtl.matching import is_inside, matches
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.text.places import unsupported
from witness.circuit import TRUE

_Case = ast.CaseStatementCondition


def run(process: Process, statement: ast.Statement) -> None:
    flow, execute = process.flow, process.execute
    match statement:
        case ast.ExpressionStatement():
            process.value(statement.expr)
        case ast.ConditionalStatement():
            flow.branch(_else_ifs(process, statement))
        case ast.StatementList():
            for each in statement.list:
                execute(each)
        case ast.BlockStatement(blockKind=ast.StatementBlockKind.Sequential):
            flow.enter(statement.blockSymbol)
            execute(statement.body)
            flow.leave()
        case ast.CaseStatement():
            flow.branch(_items(process, statement))
        case ast.VariableDeclStatement(symbol=variable):
            if variable.lifetime is ast.VariableLifetime.Automatic:
                initializer = variable.initializer
                process.declare(variable, process.value(initializer) if initializer else None)
        case ast.ImmediateAssertionStatement():
            immediate_assertion(process, statement)
        case ast.ConcurrentAssertionStatement():
            concurrent_assertion(process, statement)
        case ast.ReturnStatement():
            if statement.expr:
                value = process.value(statement.expr)
                process.write(process.variable(process.calls[-1].returnValVar), 0, value)
            flow.jump(RETURN)
        case ast.BreakStatement():
            flow.jump(BREAK)
        case ast.ContinueStatement():
            flow.jump(CONTINUE)
        case ast.DisableStatement(target=ast.ArbitrarySymbolExpression(symbol=block)):
            if not any(each.target is block for each in flow.exits):
                raise unsupported(statement, "disabling a block from outside it")
            flow.jump(block)
        case ast.EmptyStatement():
            pass
        case ast.TimedStatement():
            ignore_delay(process, statement.timing, waits=True)
            execute(statement.stmt)
        case _:
            run_loop(process, statement)


def _else_ifs(process: Process, rest: ast.Statement | None) -> Iterator[Arm]:
    while isinstance(choice := sole_statement(rest), ast.ConditionalStatement):
        yield partial(condition_of, process, choice), partial(process.execute, choice.ifTrue)
        rest = choice.ifFalse
    if rest:
        yield lambda: TRUE, partial(process.execute, rest)


def _items(process: Process, case: ast.CaseStatement) -> Iterator[Arm]:
    """The first that matches is taken, whatever `unique` or `priority` promise."""
    hardware, value, kind = process.hardware, process.value(case.expr), case.condition
    wildcards = {_Case.WildcardJustZ: hardware.floating, _Case.WildcardXOrZ: hardware.unknown}

    def test(labels: Iterator[ast.Expression]) -> Word:
        found: list[Word] = []

        def compare(label: ast.Expression) -> Word:
            if kind is _Case.Inside:
                found.append(is_inside(process, value, case.expr.type.isSigned, label))
            else:
                pattern = process.value(label)
                found.append(matches(process, value, pattern, wildcards.get(kind), both_sides=True))
            return found[-1]

        # A label after the one that matches is not evaluated.
        process.flow.branch((partial(compare, label), lambda: None) for label in labels)
        return process.graph.any_of(found)

    for item in case.items:
        yield partial(test, iter(item.expressions)), partial(process.execute, item.stmt)
    yield lambda: TRUE, partial(process.execute, case.defaultCase)
