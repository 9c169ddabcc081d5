"""Which bits a name with its selects refers to. Outside its range a read is x, and a write lost."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.words import Word, decode
from capdr._read.verilog.rtl.process import DEFERRED, Kind, Process
from capdr._read.verilog.rtl.signals import default_digits, fields_of, width_of
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

ABSENT = -1
_STORED = (ast.SymbolKind.Net, ast.SymbolKind.Variable, ast.SymbolKind.FormalArgument)
CONSTANTS = (ast.ParameterSymbol, ast.EnumValueSymbol, ast.SpecparamSymbol)


@dataclass(frozen=True, slots=True)
class Selection:
    options: list[tuple[int, Sequence[int]]]
    """Conditions of which exactly one holds, each with the bits that are then meant."""
    stored: bool
    """Whether the bits are the wires of a variable, rather than a value."""


def select(process: Process, expression: ast.Expression) -> Selection:
    match expression:
        case ast.ValueExpressionBase() if not isinstance(expression.symbol, CONSTANTS):
            return _variable(process, expression, expression.symbol)
        case ast.MemberAccessExpression():
            whole, low = select(process, expression.value), _offset(expression)
            high = low + width_of(expression)
            return Selection([(c, bits[low:high]) for c, bits in whole.options], whole.stored)
        case ast.ElementSelectExpression():
            return _elements(process, expression, expression.value, expression.selector, False)
        case ast.RangeSelectExpression():
            kind, descending = (
                expression.selectionKind,
                expression.value.type.fixedRange.isDescending,
            )
            is_highest = descending if kind.name == "Simple" else kind.name == "IndexedDown"
            return _elements(process, expression, expression.value, expression.left, is_highest)
    return Selection([(TRUE, process.value(expression))], stored=False)


def _variable(process: Process, expression: ast.Expression, symbol: ast.ValueSymbol) -> Selection:
    if isinstance(symbol, ast.ModportPortSymbol):
        if symbol.explicitConnection:
            return select(process, symbol.explicitConnection)
        return _variable(process, expression, cast(ast.ValueSymbol, symbol.internalSymbol))
    if symbol not in process.locals and symbol.kind not in _STORED:
        raise unsupported(expression, f"a reference to {symbol.name}")
    return Selection([(TRUE, process.wires(symbol))], stored=True)


def _offset(access: ast.MemberAccessExpression) -> int:
    whole, field = access.value.type.canonicalType, cast(ast.FieldSymbol, access.member)
    if isinstance(whole, ast.UnpackedStructType):
        return sum(width_of(each) for each in fields_of(whole)[field.fieldIndex + 1 :])
    if not whole.isIntegral or whole.isTaggedUnion:
        raise unsupported(access, f"a member of {whole}")
    return field.bitOffset


def _elements(
    process: Process,
    part: ast.Expression,
    array: ast.Expression,
    index: ast.Expression,
    is_highest: bool,
) -> Selection:
    """The index is that of the part's lowest element, or of its highest."""
    graph, total, width = process.graph, width_of(array), width_of(part)
    whole, bounds = select(process, array), array.type.fixedRange
    size = total // bounds.width
    above = width // size - 1
    shift = above if is_highest else 0
    wanted = range(bounds.lower - above + shift, bounds.upper + shift + 1)
    found, outside = decode(graph, process.value(index), index.type.isSigned, wanted)
    options: list[tuple[int, Sequence[int]]] = []
    for number, condition in found.items():
        lowest = number - shift
        skipped = lowest - bounds.lower if bounds.isDescending else bounds.upper - lowest - above
        for outer, bits in whole.options:
            options.append((graph.both(outer, condition), _window(bits, skipped * size, width)))
    options.append((outside, [ABSENT] * width))
    return Selection([option for option in options if option[0] != FALSE], whole.stored)


def _window(bits: Sequence[int], start: int, width: int) -> Sequence[int]:
    if 0 <= start <= len(bits) - width:
        return bits[start : start + width]
    return [bits[n] if 0 <= n < len(bits) else ABSENT for n in range(start, start + width)]


def load(process: Process, expression: ast.Expression, selection: Selection) -> Word:
    graph, result = process.graph, [FALSE] * width_of(expression)
    for condition, bits in selection.options:
        if isinstance(bits, range) or ABSENT not in bits:
            word = process.read(bits) if selection.stored else bits
        else:
            word = [
                (FALSE if digit == "0" else graph.wire())
                if bit == ABSENT
                else (process.read([bit])[0] if selection.stored else bit)
                for bit, digit in zip(
                    bits, default_digits(expression, expression.type), strict=True
                )
            ]
        if condition == TRUE:
            return word
        result = [
            graph.either(a, graph.both(condition, b)) for a, b in zip(result, word, strict=True)
        ]
    return result


def targets(process: Process, expression: ast.Expression) -> list[Selection]:
    """The parts of the left side of an assignment, the lowest first."""
    match expression:
        case ast.ConcatenationExpression():
            return [
                part for each in reversed(expression.operands) for part in targets(process, each)
            ]
        case ast.StreamingConcatenationExpression() | ast.AssignmentPatternExpressionBase():
            raise unsupported(expression, "assigning to a stream or a pattern")
    if not (selection := select(process, expression)).stored:
        raise unsupported(expression, "assigning to this")
    return [selection]


def store(process: Process, parts: list[Selection], value: Word, deferred: bool = False) -> None:
    position, keeps = 0, process.kind is Kind.COMBINATIONAL
    for part in parts:
        word = value[position : position + len(part.options[0][1])]
        position += len(word)
        for condition, wires in part.options:
            for wire, bit in zip(wires, word, strict=True):
                # `q = q` is how a latch is told to hold, and no loop.
                if wire != ABSENT and not (keeps and bit == wire and not deferred):
                    kept = process.hardware.held(wire) if keeps and bit == wire else bit
                    process.flow.assign(wire + DEFERRED * deferred, condition, kept)


def fixed_wires(process: Process, expression: ast.Expression) -> list[int]:
    """The wires that a continuous assignment or a port drives, some of which may be ABSENT."""
    parts = targets(process, expression)
    if any(len(part.options) > 1 for part in parts):
        raise RefusedError(expression, "a continuous assignment needs constant indices on its left")
    return [wire for part in parts for wire in part.options[0][1]]
