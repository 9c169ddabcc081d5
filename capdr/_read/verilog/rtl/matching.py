"""Comparisons that tell x and z from 0 and 1: `case`, `===`, `==?` and `inside`."""

from typing import cast

from pyslang import ast
from pyslang.syntax import ValueRangeExpressionSyntax

from capdr._read.verilog.logic.graph import READS_UNKNOWN, Word
from capdr._read.verilog.logic.unknowns import Mask
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.signals import element_of
from capdr._read.verilog.text.places import unsupported
from witness.circuit import FALSE


def unknown_bits(process: Process, expression: ast.Expression, word: Word) -> Word:
    """For a design that asks for them outright."""
    hardware = process.hardware
    if word not in process.graph.values:
        text = "only logic has an x here and below; a register holds 0 or 1, and an input too"
        hardware.warn_once(expression, text)
    return process.graph.either(hardware.unknown.of(word), hardware.floating.of(word))


def is_identical(process: Process, expression: ast.Expression, left: Word, right: Word) -> Word:
    """Between signals it is `==`, as in hardware. A constant can ask for an x or a z."""
    graph, floating = process.graph, process.hardware.floating
    if READS_UNKNOWN not in (graph.flags[left >> 1], graph.flags[right >> 1]):
        return graph.equal(left, right)
    ours, theirs = (unknown_bits(process, expression, word) for word in (left, right))
    same_kinds = graph.equal(ours, theirs), graph.equal(floating.of(left), floating.of(right))
    return graph.all_of(
        [*same_kinds, _equal_outside(process, graph.either(ours, theirs), left, right)]
    )


def _equal_outside(process: Process, mask: Word, left: Word, right: Word) -> Word:
    graph = process.graph
    zero = graph.like(left, 0)
    return graph.equal(graph.merge(mask, zero, left), graph.merge(mask, zero, right))


def matches(
    process: Process, value: Word, pattern: Word, wildcards: Mask | None, both_sides: bool = False
) -> Word:
    """An x or z of the pattern that is no wildcard can match only another."""
    graph, unknown = process.graph, process.hardware.unknown
    wild = wildcards.of(pattern) if wildcards else graph.like(value, 0)
    if wildcards and both_sides:
        wild = graph.either(wild, wildcards.visible(value))
    if wildcards is unknown or graph.flags[pattern >> 1] != READS_UNKNOWN:
        return _equal_outside(process, wild, value, pattern)
    asked = graph.both(unknown.visible(pattern), wild ^ 1)
    missing = graph.is_set(asked) and graph.is_set(graph.both(asked, unknown.of(value) ^ 1))
    return graph.both(
        missing ^ 1, _equal_outside(process, graph.either(wild, asked), value, pattern)
    )


def is_inside(process: Process, value: Word, signed: bool, member: ast.Expression) -> Word:
    graph = process.graph
    if isinstance(member, ast.ValueRangeExpression):
        if cast(ValueRangeExpressionSyntax, member.syntax).op.rawText != ":":
            raise unsupported(member, "a range with a tolerance")
        outside = FALSE
        for bound, order in ((member.left, 1), (member.right, -1)):
            if not _is_open(bound):
                smaller, larger = (value, process.value(bound))[::order]
                outside = graph.either(outside, graph.less(smaller, larger, signed))
        return outside ^ 1
    element, word = element_of(member.type), process.value(member)
    size, extends = element.bitstreamWidth, signed and element.isSigned
    patterns = (
        graph.resize(graph.slice(word, low, size), graph.width(value), extends)
        for low in range(0, graph.width(word), size)
    )
    return graph.any_of(
        matches(process, value, each, process.hardware.unknown) for each in patterns
    )


def _is_open(bound: ast.Expression) -> bool:
    while isinstance(bound, ast.ConversionExpression):
        bound = bound.operand
    return bound.type.isUnbounded
