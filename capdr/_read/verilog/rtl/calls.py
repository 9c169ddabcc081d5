"""Calls of the design's own functions and tasks, which are run in place."""

from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.rtl.process import DEFERRED, Process
from capdr._read.verilog.text.places import RefusedError, unsupported

RETURN = "return"
_MAX_DEPTH = 200
_Direction = ast.ArgumentDirection


def call(process: Process, expression: ast.CallExpression) -> Word:
    routine = cast(ast.SubroutineSymbol, expression.subroutine)
    if expression.thisClass or routine.flags & ast.MethodFlags.DPIImport:
        raise unsupported(expression, f"a call of {routine.name}, which is not hardware,")
    if len(process.calls) >= _MAX_DEPTH:
        raise RefusedError(expression, f"the recursion of {routine.name} does not end")
    arguments = [*zip(routine.arguments, expression.arguments, strict=True)]
    given = [_passed_in(process, formal, actual) for formal, actual in arguments]
    outer = dict(process.locals)
    for (formal, _), value in zip(arguments, given, strict=True):
        process.declare(formal, value)
    result = routine.returnValVar
    if returns := result is not None and not result.type.isVoid:
        process.declare(result)
    process.calls.append(routine)
    with process.flow.exit_point(RETURN), process.flow.exit_point(routine):
        process.execute(routine.body)
    process.calls.pop()
    returned = process.read(process.wires(result)) if returns else []
    finals = [process.wires(formal) for formal, _ in arguments]
    process.locals = outer
    for (formal, actual), wires in zip(arguments, finals, strict=True):
        if formal.direction in (_Direction.Out, _Direction.InOut):
            if any(wire + DEFERRED in process.flow.assigned for wire in wires):
                raise unsupported(expression, "a nonblocking assignment to an output argument")
            with process.implying(process.read(wires)):
                process.value(actual)
    return returned


def _passed_in(
    process: Process, formal: ast.FormalArgumentSymbol, actual: ast.Expression
) -> Word | None:
    if formal.direction is _Direction.In:
        return process.value(actual)
    if formal.direction is _Direction.Out:
        return None
    if not (isinstance(actual, ast.AssignmentExpression) and actual.type.isEquivalent(formal.type)):
        raise unsupported(actual, "a ref argument, or an inout argument of another type,")
    return process.value(actual.left)
