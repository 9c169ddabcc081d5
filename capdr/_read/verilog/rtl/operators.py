"""Verilog's operators. slang has already given the operands the width and sign of their context."""

from typing import cast

from pyslang import ast
from pyslang.syntax import ValueRangeExpressionSyntax

from capdr._read.verilog.logic import words
from capdr._read.verilog.logic.graph import Graph
from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.selections import load, store, targets
from capdr._read.verilog.text.places import unsupported
from witness.circuit import FALSE, TRUE

_Unary, _Binary = ast.UnaryOperator, ast.BinaryOperator
_NEGATED = (
    *(_Unary.BitwiseNand, _Unary.BitwiseNor, _Unary.BitwiseXnor, _Unary.LogicalNot),
    *(_Binary.Inequality, _Binary.CaseInequality, _Binary.WildcardInequality),
    *(_Binary.GreaterThanEqual, _Binary.LessThanEqual, _Binary.LogicalEquivalence),
)


def unary(process: Process, expression: ast.UnaryExpression) -> Word:
    graph, op = process.graph, expression.op
    if op.name.endswith("crement"):
        return _step(process, expression)
    operand = process.value(expression.operand)
    match op:
        case _Unary.Plus:
            return operand
        case _Unary.Minus:
            return words.negate_if(graph, TRUE, operand)
        case _Unary.BitwiseNot:
            return words.invert(operand)
        case _Unary.BitwiseAnd | _Unary.BitwiseNand:
            bit = graph.all_of(operand)
        case _Unary.BitwiseXor | _Unary.BitwiseXnor:
            bit = FALSE
            for each in operand:
                bit = graph.differ(bit, each)
        case _:
            bit = graph.any_of(operand)
    return [bit ^ (op in _NEGATED)]


def _step(process: Process, expression: ast.UnaryExpression) -> Word:
    parts, name = targets(process, expression.operand), expression.op.name
    if len(parts) > 1:
        raise unsupported(expression, "incrementing a concatenation")
    old = load(process, expression.operand, parts[0])
    new = words.add(process.graph, old, words.from_number(1 if "incr" in name else -1, len(old)))
    store(process, parts, new)
    return new if name.startswith("Pre") else old


def binary(process: Process, expression: ast.BinaryExpression) -> Word:
    graph, op, left = process.graph, expression.op, process.value(expression.left)
    if op in (_Binary.LogicalAnd, _Binary.LogicalOr, _Binary.LogicalImplication):
        needed, second = graph.any_of(left) ^ (op is _Binary.LogicalOr), [FALSE]
        process.flow.branch(needed, lambda: second.append(process.truth(expression.right)))
        return [graph.select(needed, second[-1], FALSE if op is _Binary.LogicalAnd else TRUE)]
    right, signed = process.value(expression.right), expression.left.type.isSigned
    match op:
        case _Binary.Equality | _Binary.Inequality:
            bit = words.equal(graph, left, right)
        case _Binary.CaseEquality | _Binary.CaseInequality:
            bit = _identical(process, expression, left, right)
        case _Binary.WildcardEquality | _Binary.WildcardInequality:
            bit = matches(process, left, right, "xz")
        case _Binary.LessThan | _Binary.GreaterThanEqual:
            bit = words.less(graph, left, right, signed)
        case _Binary.GreaterThan | _Binary.LessThanEqual:
            bit = words.less(graph, right, left, signed)
        case _Binary.LogicalEquivalence:
            bit = graph.differ(graph.any_of(left), graph.any_of(right))
        case _Binary.Power:
            return _power(graph, left, right, signed, expression.right.type.isSigned)
        case _:
            return _arithmetic(graph, op, left, right, expression.type.isSigned)
    return [bit ^ (op in _NEGATED)]


def _arithmetic(
    graph: Graph, op: ast.BinaryOperator, left: Word, right: Word, signed: bool
) -> Word:
    match op:
        case _Binary.Add:
            return words.add(graph, left, right)
        case _Binary.Subtract:
            return words.subtract(graph, left, right)
        case _Binary.Multiply:
            return words.multiply(graph, left, right)
        case _Binary.Divide | _Binary.Mod:
            result = words.divide(graph, left, right, signed)[op is _Binary.Mod]
            return words.select(graph, graph.any_of(right), result, graph.wires(len(left)))
        case _Binary.LogicalShiftLeft | _Binary.ArithmeticShiftLeft:
            return words.shift_right(graph, left[::-1], right)[::-1]
        case _Binary.LogicalShiftRight | _Binary.ArithmeticShiftRight:
            extends = signed and op is _Binary.ArithmeticShiftRight
            return words.shift_right(graph, left, right, left[-1] if extends else FALSE)
        case _Binary.BinaryAnd:
            return [*map(graph.both, left, right)]
        case _Binary.BinaryOr:
            return [*map(graph.either, left, right)]
    return [bit ^ (op is _Binary.BinaryXnor) for bit in map(graph.differ, left, right)]


def _power(graph: Graph, base: Word, exponent: Word, signed: bool, signed_exponent: bool) -> Word:
    """A negative power is x of 0, and 0 of all else but 1 and -1."""
    result, width = words.power(graph, base, exponent), len(base)
    is_unit = graph.either(
        words.equal(graph, base, words.from_number(1, width)),
        graph.all_of(base) if signed else FALSE,
    )
    fraction = words.select(graph, graph.any_of(base), [FALSE] * width, graph.wires(width))
    is_fraction = graph.both(exponent[-1] if signed_exponent else FALSE, is_unit ^ 1)
    return words.select(graph, is_fraction, fraction, result)


def _identical(process: Process, expression: ast.BinaryExpression, left: Word, right: Word) -> int:
    """No signal is ever x or z, so none is identical to a constant that has one."""
    for operand in (expression.left, expression.right):
        if (constant := process.constant(operand)) is not None and constant.hasUnknown():
            if (result := process.constant(expression)) is not None:
                return int(result.isTrue()) ^ (expression.op in _NEGATED)
            warn_of_two_states(process, expression)
            return FALSE
    return words.equal(process.graph, left, right)


def warn_of_two_states(process: Process, expression: ast.Expression) -> None:
    text = "this never finds an x or a z, as each stands for any of 0 and 1"
    process.hardware.places.warn(expression.sourceRange.start, text)


def matches(process: Process, value: Word, pattern: Word, wildcards: str) -> int:
    """An x or z of the pattern that is no wildcard can match only another."""
    graph, undefined, result = process.graph, process.hardware.signals.undefined, TRUE
    for ours, theirs in zip(value, pattern, strict=True):
        if undefined.get(theirs, "-") not in wildcards:
            possible = theirs not in undefined or ours in undefined
            result = graph.both(result, graph.differ(ours, theirs) ^ 1 if possible else FALSE)
    return result


def is_inside(process: Process, value: Word, signed: bool, member: ast.Expression) -> int:
    graph = process.graph
    if isinstance(member, ast.ValueRangeExpression):
        if cast(ValueRangeExpressionSyntax, member.syntax).op.rawText != ":":
            raise unsupported(member, "a range with a tolerance")
        outside = FALSE
        for bound, order in ((member.left, 1), (member.right, -1)):
            if not _is_open(bound):
                smaller, larger = (value, process.value(bound))[::order]
                outside = graph.either(outside, words.less(graph, smaller, larger, signed))
        return outside ^ 1
    element, word = member.type, process.value(member)
    while element.isUnpackedArray:
        element = element.arrayElementType
    size, extends = element.bitstreamWidth, signed and element.isSigned
    patterns = (
        words.resize(word[n : n + size], len(value), extends) for n in range(0, len(word), size)
    )
    return graph.any_of(matches(process, value, pattern, "xz") for pattern in patterns)


def _is_open(bound: ast.Expression) -> bool:
    while isinstance(bound, ast.ConversionExpression):
        bound = bound.operand
    return bound.type.isUnbounded
