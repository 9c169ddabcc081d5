"""The built-in methods of enumerations and arrays."""

from functools import partial, reduce
from typing import cast

from pyslang import ast

from capdr._read.verilog.logic import words
from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.signals import default_digits, digits_of, width_of
from capdr._read.verilog.text.places import unsupported

STEPS = {"next": 1, "prev": -1}
REDUCTIONS = ("sum", "product", "and", "or", "xor")


def step_enumeration(process: Process, call: ast.CallExpression) -> Word:
    """It wraps round. From a value that is no member, it gives the type's default."""
    subject, *count = call.arguments
    constant, value = process.hardware.signals.word, process.value(subject)
    members = [
        constant(digits_of(call, cast(ast.EnumValueSymbol, member).value))
        for member in cast(ast.Scope, subject.type.canonicalType)
    ]
    stride = STEPS[call.subroutineName] * (process.number(count[0]) if count else 1)
    result = constant(default_digits(call, subject.type))
    for position, member in enumerate(members):
        target = members[(position + stride) % len(members)]
        result = words.select(
            process.graph, words.equal(process.graph, value, member), target, result
        )
    return result


def reduce_array(process: Process, call: ast.CallExpression) -> Word:
    graph, size = process.graph, width_of(call)
    extra = cast(ast.CallExpression.SystemCallInfo, call.subroutine).extraInfo
    if isinstance(extra, ast.CallExpression.IteratorCallInfo) and extra.iterExpr:
        raise unsupported(call, "an array method with `with`")
    word = process.value(call.arguments[0])
    elements = [word[start : start + size] for start in range(0, len(word), size)]
    if arithmetic := {"sum": words.add, "product": words.multiply}.get(call.subroutineName):
        return reduce(partial(arithmetic, graph), elements)
    gate = {"and": graph.both, "or": graph.either, "xor": graph.differ}[call.subroutineName]
    return [reduce(gate, column) for column in zip(*elements, strict=True)]
