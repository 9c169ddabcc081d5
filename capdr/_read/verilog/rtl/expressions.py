"""The value of an expression."""

from pyslang import ast

from capdr._read.verilog.logic import words
from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.rtl import operators
from capdr._read.verilog.rtl.calls import call
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.selections import CONSTANTS, load, select, store, targets
from capdr._read.verilog.rtl.signals import digits_of, width_of
from capdr._read.verilog.rtl.system_functions import FREE_VALUES, free_value, system_function
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE


def evaluate(process: Process, expression: ast.Expression) -> Word:
    """What has no rule may still be a constant, as are literals and arithmetic on reals."""
    if isinstance(expression, ast.CallExpression) and not expression.isSystemCall:
        constant = None if expression.type.isVoid else process.constant(expression)
        if constant is None:
            return call(process, expression)
    else:
        try:
            return _by_rule(process, expression)
        except RefusedError:
            if (constant := process.constant(expression)) is None:
                raise
    return process.hardware.signals.word(digits_of(expression, constant))


def _by_rule(process: Process, expression: ast.Expression) -> Word:
    if not isinstance(expression, ast.CallExpression | ast.StreamingConcatenationExpression):
        width_of(expression)
    match expression:
        case ast.ValueExpressionBase(symbol=symbol) if isinstance(symbol, CONSTANTS):
            return process.hardware.signals.word(digits_of(expression, symbol.value))
        case (
            ast.ValueExpressionBase()
            | ast.ElementSelectExpression()
            | ast.RangeSelectExpression()
            | ast.MemberAccessExpression()
        ):
            return load(process, expression, select(process, expression))
        case ast.ConversionExpression():
            return _convert(process, expression)
        case ast.UnaryExpression():
            return operators.unary(process, expression)
        case ast.BinaryExpression():
            return operators.binary(process, expression)
        case ast.ConditionalExpression():
            return _choose(process, expression)
        case ast.AssignmentExpression():
            return _assign(process, expression)
        case ast.CallExpression():
            return system_function(process, expression)
        case ast.ConcatenationExpression():
            # A replication of zero times has no type.
            return _concatenate(process, [e for e in expression.operands if not e.type.isVoid])
        case ast.ReplicationExpression():
            return [*process.value(expression.concat)] * process.number(expression.count)
        case ast.AssignmentPatternExpressionBase():
            once = _concatenate(process, [*expression.elements])
            return once * (width_of(expression) // len(once))
        case ast.StreamingConcatenationExpression():
            return _stream(process, expression)
        case ast.InsideExpression():
            value, signed = process.value(expression.left), expression.left.type.isSigned
            found = [operators.is_inside(process, value, signed, m) for m in expression.rangeList]
            return [process.graph.any_of(found)]
        case ast.LValueReferenceExpression() | ast.EmptyArgumentExpression() if process.implied:
            return process.implied[-1]
    raise unsupported(expression)


def _concatenate(process: Process, operands: list[ast.Expression]) -> list[int]:
    return [bit for word in reversed([*map(process.value, operands)]) for bit in word]


def _convert(process: Process, conversion: ast.ConversionExpression) -> Word:
    operand, width, kind = conversion.operand, width_of(conversion), conversion.conversionKind
    if isinstance(operand, ast.CallExpression) and operand.subroutineName in FREE_VALUES:
        return free_value(process, operand, width)
    if conversion.isConstCast:
        raise unsupported(conversion, "a const cast")
    value = process.value(operand)
    if isinstance(operand, ast.StreamingConcatenationExpression):
        return [*[FALSE] * (width - len(value)), *value]
    signed = (conversion if kind is ast.ConversionKind.Propagated else operand).type.isSigned
    return words.resize(value, width, signed)


def condition_of(
    process: Process, choice: ast.ConditionalExpression | ast.ConditionalStatement
) -> int:
    if len(choice.conditions) > 1 or choice.conditions[0].pattern:
        raise unsupported(choice, "pattern matching")
    return process.truth(choice.conditions[0].expr)


def _choose(process: Process, choice: ast.ConditionalExpression) -> Word:
    condition, sides = condition_of(process, choice), []
    process.flow.branch(
        condition,
        lambda: sides.append(process.value(choice.left)),
        lambda: sides.append(process.value(choice.right)),
    )
    return words.select(process.graph, condition, sides[0], sides[-1])


def _assign(process: Process, assignment: ast.AssignmentExpression) -> Word:
    if assignment.timingControl:
        raise unsupported(assignment, "a delay")
    parts = targets(process, assignment.left)
    if not assignment.isCompound:
        value = process.value(assignment.right)
    elif len(parts) > 1:
        raise unsupported(assignment, "a compound assignment to a concatenation")
    else:
        with process.implying(load(process, assignment.left, parts[0])):
            value = process.value(assignment.right)
    store(process, parts, value, assignment.isNonBlocking)
    return value


def _stream(process: Process, stream: ast.StreamingConcatenationExpression) -> Word:
    if any(each.withExpr for each in stream.streams):
        raise unsupported(stream, "a stream with `with`")
    word = _concatenate(process, [each.operand for each in stream.streams])
    size = stream.sliceSize or len(word)
    return [
        bit for start in reversed(range(0, len(word), size)) for bit in word[start : start + size]
    ]
