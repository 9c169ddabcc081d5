"""The built-in methods of enumerations and arrays."""

from collections.abc import Callable
from functools import partial, reduce
from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.signals import default_of, width_of, word_of
from capdr._read.verilog.text.places import unsupported

STEPS = {"next": 1, "prev": -1}
REDUCTIONS = ("sum", "product", "and", "or", "xor")


def step_enumeration(process: Process, call: ast.CallExpression) -> Word:
    """It wraps round. From a value that is no member, it gives the type's default."""
    graph, (subject, *count) = process.graph, call.arguments
    value = process.value(subject)
    members = [
        word_of(graph, call, cast(ast.EnumValueSymbol, member).value)
        for member in cast(ast.Scope, subject.type.canonicalType)
    ]
    stride = STEPS[call.subroutineName] * (process.number(count[0]) if count else 1)
    result = default_of(graph, call, subject.type)
    for position, member in enumerate(members):
        target = members[(position + stride) % len(members)]
        result = graph.select(graph.equal(value, member), target, result)
    return result


def reduce_array(process: Process, call: ast.CallExpression) -> Word:
    graph, size = process.graph, width_of(call)
    extra = cast(ast.CallExpression.SystemCallInfo, call.subroutine).extraInfo
    if isinstance(extra, ast.CallExpression.IteratorCallInfo) and extra.iterExpr:
        raise unsupported(call, "an array method with `with`")
    word = process.value(call.arguments[0])
    elements = [graph.slice(word, low, size) for low in range(0, graph.width(word), size)]
    operations: dict[str, Callable[[Word, Word], Word]] = {
        "sum": partial(graph.apply, "add"),
        "product": partial(graph.apply, "mul"),
        "and": graph.both,
        "or": graph.either,
        "xor": graph.differ,
    }
    return graph.solid(reduce(operations[call.subroutineName], elements))
