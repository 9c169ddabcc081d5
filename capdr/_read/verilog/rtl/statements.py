"""The effect of a statement. Loops are unrolled until their condition is the constant false."""

from collections.abc import Callable, Sequence
from itertools import count, product

from pyslang import ast

from capdr._read.verilog.logic import words
from capdr._read.verilog.rtl.assertions import concurrent_assertion, immediate_assertion
from capdr._read.verilog.rtl.calls import RETURN
from capdr._read.verilog.rtl.expressions import condition_of
from capdr._read.verilog.rtl.operators import is_inside, matches
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.selections import fixed_wires
from capdr._read.verilog.rtl.signals import width_of
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

_BREAK, _CONTINUE = "break", "continue"
_MAX_ROUNDS = 1 << 17
_MAX_UNCERTAIN_ROUNDS = 1 << 10
_Case = ast.CaseStatementCondition
_WILDCARDS = {_Case.Normal: "", _Case.WildcardJustZ: "z", _Case.WildcardXOrZ: "xz"}


def run(process: Process, statement: ast.Statement) -> None:
    flow, execute = process.flow, process.execute
    match statement:
        case ast.ExpressionStatement():
            process.value(statement.expr)
        case ast.StatementList():
            for each in statement.list:
                execute(each)
        case ast.BlockStatement(blockKind=ast.StatementBlockKind.Sequential):
            with flow.exit_point(statement.blockSymbol):
                execute(statement.body)
        case ast.ConditionalStatement():
            process.branch(condition_of(process, statement), statement.ifTrue, statement.ifFalse)
        case ast.CaseStatement():
            _case(process, statement)
        case ast.VariableDeclStatement():
            _declare(process, statement.symbol)
        case ast.ImmediateAssertionStatement():
            immediate_assertion(process, statement)
        case ast.ConcurrentAssertionStatement():
            concurrent_assertion(process, statement)
        case ast.ReturnStatement():
            if statement.expr:
                value = process.value(statement.expr)
                for wire, bit in zip(
                    process.wires(process.calls[-1].returnValVar), value, strict=True
                ):
                    flow.assign(wire, TRUE, bit)
            flow.jump(RETURN)
        case ast.BreakStatement():
            flow.jump(_BREAK)
        case ast.ContinueStatement():
            flow.jump(_CONTINUE)
        case ast.DisableStatement(target=ast.ArbitrarySymbolExpression(symbol=block)):
            if not flow.can_jump(block):
                raise unsupported(statement, "disabling a block from outside it")
            flow.jump(block)
        case ast.EmptyStatement():
            pass
        case ast.TimedStatement():
            raise unsupported(statement, "a delay, or an event control inside a process,")
        case _:
            _loop(process, statement)


def _declare(process: Process, variable: ast.VariableSymbol) -> None:
    """The static variables of a process are declared with those of its module."""
    initializer, automatic = variable.initializer, variable.lifetime.name == "Automatic"
    if process.calls and initializer and not automatic:
        raise unsupported(variable, "a static variable with an initial value in a subroutine")
    if automatic or process.calls:
        process.declare(variable, process.value(initializer) if initializer else None)


def _case(process: Process, case: ast.CaseStatement) -> None:
    """The first item that matches is taken, whatever `unique` or `priority` promise."""
    flow, value = process.flow, process.value(case.expr)

    def test(label: ast.Expression) -> int:
        if case.condition is _Case.Inside:
            return is_inside(process, value, case.expr.type.isSigned, label)
        return matches(process, value, process.value(label), _WILDCARDS[case.condition])

    with flow.exit_point(case):
        for item in case.items:
            with flow.exit_point(item):
                flow.jump(item, process.graph.any_of(map(test, item.expressions)) ^ 1)
                process.execute(item.stmt)
                flow.jump(case)
        process.execute(case.defaultCase)


def _loop(process: Process, loop: ast.Statement) -> None:
    match loop:
        case ast.ForLoopStatement():
            _for(process, loop)
        case ast.WhileLoopStatement():
            _unroll(process, loop, loop.body, lambda _: process.truth(loop.cond))
        case ast.DoWhileLoopStatement():
            _unroll(process, loop, loop.body, lambda n: process.truth(loop.cond) if n else TRUE)
        case ast.ForeverLoopStatement():
            _unroll(process, loop, loop.body, lambda _: TRUE)
        case ast.RepeatLoopStatement():
            times = process.value(loop.count)
            times = words.resize(times, max(len(times), 32) + 1, loop.count.type.isSigned)

            def remains(done: int) -> int:
                return words.less(process.graph, words.from_number(done, len(times)), times, True)

            _unroll(process, loop, loop.body, remains)
        case ast.ForeachLoopStatement():
            _foreach(process, loop)
        case _:
            raise unsupported(loop, f"this {loop.syntax.getFirstToken().valueText} statement")


def _for(process: Process, loop: ast.ForLoopStatement) -> None:
    outer = process.counters
    for initializer in loop.initializers:
        process.value(initializer)
        process.counters = process.counters | {*fixed_wires(process, initializer.left)}
    stop = loop.stopExpr
    _unroll(process, loop, loop.body, lambda _: process.truth(stop) if stop else TRUE, loop.steps)
    process.counters = outer


def _foreach(process: Process, loop: ast.ForeachLoopStatement) -> None:
    width_of(loop.arrayRef)
    dimensions = [each for each in loop.loopDims if each.loopVar]
    spans = [range(each.range.lower, each.range.upper + 1) for each in dimensions]
    rounds = product(
        *(s[::-1] if d.range.isDescending else s for s, d in zip(spans, dimensions, strict=True))
    )

    def advance(_: int) -> int:
        if (numbers := next(rounds, None)) is None:
            return FALSE
        for each, number in zip(dimensions, numbers, strict=True):
            process.declare(each.loopVar, words.from_number(number, width_of(each.loopVar)))
        return TRUE

    _unroll(process, loop, loop.body, advance)


def _unroll(
    process: Process,
    loop: ast.Statement,
    body: ast.Statement,
    goes_on: Callable[[int], int],
    steps: Sequence[ast.Expression] = (),
) -> None:
    flow, uncertain = process.flow, 0
    with flow.exit_point(_BREAK):
        for done in count():
            before = flow.condition
            flow.jump(_BREAK, goes_on(done) ^ 1)
            with flow.exit_point(_CONTINUE):
                process.execute(body)
            if flow.condition == FALSE:
                break
            for step in steps:
                process.value(step)
            uncertain += flow.condition != before
            if done >= _MAX_ROUNDS or uncertain > _MAX_UNCERTAIN_ROUNDS:
                raise RefusedError(
                    loop, f"this loop may go on after {done} rounds; give it a bound"
                )
