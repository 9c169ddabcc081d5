"""Loops, which are unrolled until their condition is the constant false."""

from collections.abc import Callable, Sequence
from itertools import count, product
from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.memories import fill, uniform_value
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.selections import targets
from capdr._read.verilog.rtl.signals import width_of
from capdr._read.verilog.rtl.variables import Variable
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

BREAK, CONTINUE = "break", "continue"
_MAX_ROUNDS = 1 << 17
_MAX_UNCERTAIN_ROUNDS = 1 << 10


def sole_statement(statement: ast.Statement | None, named: bool = False) -> ast.Statement | None:
    """Without the `begin` and `end` around it, unless they have a name that `disable` could use."""
    while (
        isinstance(statement, ast.BlockStatement)
        and statement.blockKind is ast.StatementBlockKind.Sequential
        and (named or statement.blockSymbol is None)
    ):
        statement = statement.body
    return statement


def run_loop(process: Process, loop: ast.Statement) -> None:
    graph = process.graph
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
            times = graph.resize(times, max(graph.width(times), 32) + 1, loop.count.type.isSigned)
            _unroll(
                process, loop, loop.body, lambda n: graph.less(graph.like(times, n), times, True)
            )
        case ast.ForeachLoopStatement():
            _foreach(process, loop)
        case _:
            raise unsupported(loop, f"this {loop.syntax.getFirstToken().valueText} statement")


def _for(process: Process, loop: ast.ForLoopStatement) -> None:
    outer, stop, steps = process.counters, loop.stopExpr, [*loop.steps]
    for initializer in loop.initializers:
        process.value(initializer)
        parts = targets(process, initializer.left)
        process.counters = [*process.counters, *(cast(Variable, part.base) for part in parts)]
    process.counted.update(process.counters)
    if not _counts_through_memory(process, loop):
        _unroll(process, loop, loop.body, lambda _: process.truth(stop) if stop else TRUE, steps)
    process.counters = outer


def _foreach(process: Process, loop: ast.ForeachLoopStatement) -> None:
    if not loop.arrayRef.type.isFixedSize:
        width_of(loop.arrayRef)
    dimensions = [each for each in loop.loopDims if each.loopVar]
    spans = [range(each.range.lower, each.range.upper + 1) for each in dimensions]
    if len(spans) == 1 and _fills(process, loop.body, dimensions[0].loopVar, spans[0]):
        return
    rounds = product(
        *(s[::-1] if d.range.isDescending else s for s, d in zip(spans, dimensions, strict=True))
    )

    def advance(_: int) -> Word:
        if (numbers := next(rounds, None)) is None:
            return FALSE
        for each, number in zip(dimensions, numbers, strict=True):
            process.declare(each.loopVar, process.graph.constant(width_of(each.loopVar), number))
        return TRUE

    _unroll(process, loop, loop.body, advance)


def _unroll(
    process: Process,
    loop: ast.Statement,
    body: ast.Statement,
    goes_on: Callable[[int], Word],
    steps: Sequence[ast.Expression] = (),
) -> None:
    flow, uncertain = process.flow, 0
    flow.enter(BREAK)
    for done in count():
        before = flow.condition
        flow.jump(BREAK, goes_on(done) ^ 1)
        flow.enter(CONTINUE)
        process.execute(body)
        flow.leave()
        if flow.condition == FALSE:
            break
        for step in steps:
            process.value(step)
        uncertain += flow.condition != before
        if done >= _MAX_ROUNDS or uncertain > _MAX_UNCERTAIN_ROUNDS:
            raise RefusedError(loop, f"this loop may go on after {done} rounds; give it a bound")
    flow.leave()


def _symbol(expression: ast.Expression) -> ast.ValueSymbol | None:
    return expression.symbol if isinstance(expression, ast.NamedValueExpression) else None


def _counts_through_memory(process: Process, loop: ast.ForLoopStatement) -> bool:
    """Runs `for (i = 0; i < N; i++) memory[i] = CONSTANT` at once, as N may be a million."""
    graph, stop = process.graph, loop.stopExpr
    if not isinstance(stop, ast.BinaryExpression) or not stop.op.name.startswith("LessThan"):
        return False
    left = stop.left.operand if isinstance(stop.left, ast.ConversionExpression) else stop.left
    if (
        (counter := _symbol(left)) is None
        or len(loop.steps) != 1
        or not _memory(process, loop.body)
    ):
        return False
    variable, limit = process.variable(counter), uniform_value(process, stop.right)
    first = graph.number(start := process.read(variable))
    if first is None or limit is None or not _adds_one(process, loop.steps[0], counter):
        return False
    end = graph.values[limit] + (stop.op.name == "LessThanEqual")
    if end >> graph.width(start) - 1 or not _fills(process, loop.body, counter, range(first, end)):
        return False
    process.write(variable, 0, graph.like(start, end))
    return True


def _adds_one(process: Process, step: ast.Expression, counter: ast.ValueSymbol) -> bool:
    if isinstance(step, ast.UnaryExpression):
        return step.op.name.endswith("increment") and _symbol(step.operand) is counter
    if not isinstance(step, ast.AssignmentExpression) or _symbol(step.left) is not counter:
        return False
    total = step.right
    return (
        isinstance(total, ast.BinaryExpression)
        and total.op is ast.BinaryOperator.Add
        and (
            isinstance(total.left, ast.LValueReferenceExpression) or _symbol(total.left) is counter
        )
        and process.graph.values.get(uniform_value(process, total.right) or FALSE) == 1
    )


def _memory(
    process: Process, body: ast.Statement
) -> tuple[Variable, ast.AssignmentExpression] | None:
    """The memory, if all that the body does is to assign one of its words."""
    match sole_statement(body, named=True):
        case ast.ExpressionStatement(
            expr=ast.AssignmentExpression(
                left=ast.ElementSelectExpression(value=ast.NamedValueExpression(symbol=symbol)),
                isCompound=False,
                timingControl=None,
            ) as assignment
        ):
            memory = process.hardware.variables.get(symbol)
            return (memory, assignment) if memory and len(memory.dimensions) == 1 else None
    return None


def _fills(process: Process, body: ast.Statement, counter: ast.ValueSymbol, span: range) -> bool:
    if (found := _memory(process, body)) is None:
        return False
    memory, assignment = found
    index, [words] = cast(ast.ElementSelectExpression, assignment.left).selector, memory.dimensions
    if _symbol(index) is not counter or words[0] not in span or words[-1] not in span:
        return False
    return fill(process, memory, assignment.right, assignment.isNonBlocking)
