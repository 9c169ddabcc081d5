"""Calls of the design's own functions and tasks, which are run in place."""

from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.effects import has_effects
from capdr._read.verilog.rtl.process import DEFERRED, Process
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE

RETURN = "return"
_MAX_DEPTH = 200
_Direction = ast.ArgumentDirection


def call(process: Process, expression: ast.CallExpression) -> Word:
    routine, flow = cast(ast.SubroutineSymbol, expression.subroutine), process.flow
    if expression.thisClass or routine.flags & ast.MethodFlags.DPIImport:
        raise unsupported(expression, f"a call of {routine.name}, which is not hardware,")
    if len(process.calls) >= _MAX_DEPTH:
        raise RefusedError(expression, f"the recursion of {routine.name} does not end")
    arguments = [*zip(routine.arguments, expression.arguments, strict=True)]
    given = [_passed_in(process, formal, actual) for formal, actual in arguments]
    outer, process.locals = process.locals, {}
    try:
        formals = [process.declare(f, v) for (f, _), v in zip(arguments, given, strict=True)]
        returns = routine.returnValVar is not None and not routine.returnType.isVoid
        result = process.declare(routine.returnValVar) if returns else None
        process.calls.append(routine)
        flow.enter(RETURN)
        flow.enter(routine)
        process.execute(routine.body)
        flow.leave()
        flow.leave()
        returned = process.read(result) if result else FALSE
        outputs = []
        for variable, (formal, actual) in zip(formals, arguments, strict=True):
            if formal.direction in (_Direction.Out, _Direction.InOut):
                if variable.wire + DEFERRED in process.written:
                    raise unsupported(expression, "a nonblocking assignment to an output argument")
                outputs.append((actual, process.read(variable)))
        process.calls.pop()
        for variable in process.locals.values():
            flow.forget(variable.wire)
    finally:
        process.locals = outer
    for actual, value in outputs:
        with process.implying(value):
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
    if has_effects(actual.left):
        raise unsupported(actual, "an inout argument with a side effect")
    return process.value(actual.left)
