"""The value of an expression."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from pyslang import ConstantValue, ast

from capdr._read.verilog.logic.graph import READS_WIRE, Word
from capdr._read.verilog.logic.unknowns import unknown_anew
from capdr._read.verilog.rtl import operators
from capdr._read.verilog.rtl.calls import call
from capdr._read.verilog.rtl.clocks import ignore_delay
from capdr._read.verilog.rtl.effects import is_plain
from capdr._read.verilog.rtl.flow import Arm, Flow
from capdr._read.verilog.rtl.matching import is_inside
from capdr._read.verilog.rtl.memories import assign_all
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.selections import CONSTANTS, load, select, store, targets
from capdr._read.verilog.rtl.signals import width_of, word_of
from capdr._read.verilog.rtl.system_functions import FREE_VALUES, free_value, system_function
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE


def evaluate(process: Process, expression: ast.Expression) -> Word:
    """What has no rule may still be a constant, as is arithmetic on reals and strings."""
    flow = process.flow
    before = flow.condition, flow.jumps, len(flow.exits), len(process.calls)
    try:
        if (rule := _RULES.get(type(expression))) is None:
            raise unsupported(expression)
        return rule(process, expression)
    except RefusedError:
        if (constant := process.constant(expression)) is None or not is_plain(expression):
            raise
    _abandon(process, flow, *before)
    return word_of(process.graph, expression, constant)


def _abandon(
    process: Process, flow: Flow, condition: Word, jumps: int, exits: int, calls: int
) -> None:
    """A constant expression can have assigned only the variables of its own routines."""
    flow.condition, flow.jumps = condition, jumps
    del flow.exits[exits:], process.calls[calls:]


def _constant(process: Process, expression: ast.Expression, key: object) -> Word:
    constants = process.hardware.constants
    if (word := constants.get(key)) is None:
        value = key.value if isinstance(key, CONSTANTS) else process.constant(expression)
        word = word_of(process.graph, expression, value or ConstantValue())
        if word in process.graph.values:
            constants[key] = word
    return word


def _literal(process: Process, expression: ast.Expression) -> Word:
    return _constant(process, expression, expression)


def _named(process: Process, expression: ast.ValueExpressionBase) -> Word:
    if isinstance(symbol := expression.symbol, CONSTANTS):
        return _constant(process, expression, symbol)
    variable = process.locals.get(symbol) or process.hardware.variables.get(symbol)
    if variable and not variable.dimensions:
        return process.read(variable)
    return _selected(process, expression)


def _selected(process: Process, expression: ast.Expression) -> Word:
    return load(process, expression, select(process, expression, reads=True))


def _member(process: Process, access: ast.MemberAccessExpression) -> Word:
    word = _selected(process, access)
    is_converted = access.value.type.isFourState and not access.type.isFourState
    return _in_two_states(process, word) if is_converted else word


def _in_two_states(process: Process, word: Word) -> Word:
    graph = process.graph
    return graph.merge(process.hardware.unknown.of(word), graph.like(word, 0), word)


def _call(process: Process, expression: ast.CallExpression) -> Word:
    return (system_function if expression.isSystemCall else call)(process, expression)


def _concatenate(process: Process, operands: list[ast.Expression]) -> Word:
    """A replication of zero times has no type."""
    words = [process.value(each) for each in operands if not each.type.isVoid]
    return process.graph.concat(words[::-1])


def _concatenation(process: Process, expression: ast.ConcatenationExpression) -> Word:
    width_of(expression)
    return _concatenate(process, [*expression.operands])


def _repeated(process: Process, once: Word, width: int) -> Word:
    """The copies of an x need not agree, also if it comes through a wire."""
    graph, hardware = process.graph, process.hardware
    if (count := width // graph.width(once) - 1) == 0:
        return once
    copies = graph.concat(
        [unknown_anew(hardware.unknown, hardware.netlist, once) for _ in range(count)]
    )
    if graph.flags[once >> 1] == READS_WIRE:
        unknown = graph.concat([hardware.unknown.of(once)] * count)
        copies = graph.merge(unknown, graph.leaf("x", graph.width(copies)), copies)
    return graph.concat([once, copies])


def _replication(process: Process, expression: ast.ReplicationExpression) -> Word:
    width = width_of(expression)
    return _repeated(process, process.value(expression.concat), width)


def _pattern(process: Process, expression: ast.AssignmentPatternExpressionBase) -> Word:
    width = width_of(expression)
    return _repeated(process, _concatenate(process, [*expression.elements]), width)


def _convert(process: Process, conversion: ast.ConversionExpression) -> Word:
    operand = conversion.operand
    if isinstance(operand, ast.CallExpression) and operand.subroutineName in FREE_VALUES:
        return free_value(process, operand, width_of(conversion))
    if conversion.isConstCast:
        raise unsupported(conversion, "a const cast")
    return _converted(process, conversion, process.value(operand))


def _converted(process: Process, conversion: ast.ConversionExpression, value: Word) -> Word:
    graph, width, operand = process.graph, width_of(conversion), conversion.operand
    source, target = operand.type, conversion.type
    is_stream = isinstance(operand, ast.StreamingConcatenationExpression)
    if value not in graph.values and (is_stream or source.isFourState) and not target.isFourState:
        value = _in_two_states(process, value)
    if (added := width - graph.width(value)) <= 0:
        return graph.slice(value, 0, width)
    if is_stream:
        return graph.concat([graph.zero(added), value])
    is_propagated = conversion.conversionKind is ast.ConversionKind.Propagated
    if not (target if is_propagated else source).isSigned:
        return graph.resize(value, width)
    if value in graph.values:
        return graph.resize(value, width, signed=True)
    return graph.concat(
        [value, graph.slice(_repeated(process, graph.sign(value), added + 1), 1, added)]
    )


def _binary(process: Process, expression: ast.BinaryExpression) -> Word:
    """Walks down the left operands in a loop, as a chain may have thousands."""
    chain, left = [expression], expression.left
    while isinstance(left, ast.BinaryExpression) and left.left.type.isIntegral:
        chain.append(left)
        left = left.left
    value = process.value(left)
    for each in reversed(chain):
        value = operators.binary(process, each, value)
    return value


def condition_of(
    process: Process, choice: ast.ConditionalExpression | ast.ConditionalStatement
) -> Word:
    conditions = choice.conditions
    if len(conditions) > 1 or conditions[0].pattern:
        raise unsupported(choice, "pattern matching")
    return process.truth(conditions[0].expr)


def _choose(process: Process, choice: ast.ConditionalExpression) -> Word:
    width_of(choice)
    tests: list[Word] = []
    taken: list[tuple[Word, Word]] = []

    def test(each: ast.ConditionalExpression | None) -> Word:
        tests.append(condition_of(process, each) if each else TRUE)
        return tests[-1]

    def take(side: ast.Expression) -> None:
        taken.append((tests[-1], process.value(side)))

    def arms(rest: ast.Expression) -> Iterator[Arm]:
        while isinstance(rest, ast.ConditionalExpression):
            yield partial(test, rest), partial(take, rest.left)
            rest = rest.right
        yield partial(test, None), partial(take, rest)

    process.flow.branch(arms(choice))
    value = taken.pop()[1] if taken else process.graph.zero(width_of(choice))
    for condition, side in reversed(taken):
        value = process.graph.select(condition, side, value)
    return value


def _assign(process: Process, assignment: ast.AssignmentExpression) -> Word:
    deferred = assignment.isNonBlocking
    if timing := assignment.timingControl:
        ignore_delay(process, timing, waits=not deferred)
    parts = targets(process, assignment.left)
    if assign_all(process, parts[0], assignment.right, deferred):
        return FALSE
    if not assignment.isCompound:
        value = process.value(assignment.right)
    elif len(parts) > 1:
        raise unsupported(assignment, "a compound assignment to a concatenation")
    else:
        with process.implying(load(process, assignment.left, parts[0])):
            value = process.value(assignment.right)
    if (added := sum(part.width for part in parts) - process.graph.width(value)) > 0:
        value = process.graph.concat([process.graph.zero(added), value])  # A stream fills the top.
    store(process, parts, value, deferred)
    return value


def _stream(process: Process, stream: ast.StreamingConcatenationExpression) -> Word:
    if any(each.withExpr for each in stream.streams):
        raise unsupported(stream, "a stream with `with`")
    graph, word = process.graph, _concatenate(process, [each.operand for each in stream.streams])
    width = graph.width(word)
    size = stream.sliceSize or width
    starts = reversed(range(0, width, size))
    return graph.concat([graph.slice(word, start, min(size, width - start)) for start in starts])


def _inside(process: Process, expression: ast.InsideExpression) -> Word:
    value, signed = process.value(expression.left), expression.left.type.isSigned
    found = [is_inside(process, value, signed, member) for member in expression.rangeList]
    return process.graph.solid(process.graph.any_of(found))


def _implied(process: Process, expression: ast.Expression) -> Word:
    if not process.implied:
        raise unsupported(expression)
    return process.implied[-1]


_RULES: dict[type, Callable[[Process, Any], Word]] = {
    ast.IntegerLiteral: _literal,
    ast.UnbasedUnsizedIntegerLiteral: _literal,
    ast.StringLiteral: _literal,
    ast.NamedValueExpression: _named,
    ast.HierarchicalValueExpression: _named,
    ast.ElementSelectExpression: _selected,
    ast.RangeSelectExpression: _selected,
    ast.MemberAccessExpression: _member,
    ast.ConversionExpression: _convert,
    ast.UnaryExpression: operators.unary,
    ast.BinaryExpression: _binary,
    ast.ConditionalExpression: _choose,
    ast.AssignmentExpression: _assign,
    ast.CallExpression: _call,
    ast.ConcatenationExpression: _concatenation,
    ast.ReplicationExpression: _replication,
    ast.SimpleAssignmentPatternExpression: _pattern,
    ast.StructuredAssignmentPatternExpression: _pattern,
    ast.ReplicatedAssignmentPatternExpression: _pattern,
    ast.StreamingConcatenationExpression: _stream,
    ast.InsideExpression: _inside,
    ast.LValueReferenceExpression: _implied,
    ast.EmptyArgumentExpression: _implied,
}
