"""Which bits a name with its selects refers to. Outside its range a read is x, and a write lost."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, cast

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.words import Words
from capdr._read.verilog.rtl.hardware import address_bits
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.signals import default_of, fields_of, width_of
from capdr._read.verilog.rtl.variables import Variable
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

CONSTANTS = (ast.ParameterSymbol, ast.EnumValueSymbol, ast.SpecparamSymbol)


class _Step(NamedTuple):
    """Narrows to `width` bits, from bit `first + stride * position` of those selected so far."""

    first: int
    width: int
    position: Word = FALSE
    positions: range = range(1)
    inside: Word = TRUE
    """Whether the position is all of the index."""
    stride: int = 0


class _Window(NamedTuple):
    """The lowest selected bit, and between which bits the selects so far are in range."""

    offset: int
    low: int
    high: int

    def narrowed(self, step: _Step, position: int) -> "_Window":
        offset = self.offset + step.first + step.stride * position
        return _Window(offset, max(self.low, offset), min(self.high, offset + step.width))


class Selection(NamedTuple):
    base: Variable | Word
    width: int
    steps: tuple[_Step, ...] = ()
    address: tuple[Word, ...] = ()
    """In a memory, the position in each dimension so far."""
    inside: Word = TRUE


def select(process: Process, expression: ast.Expression, reads: bool = False) -> Selection:
    match expression:
        case ast.ValueExpressionBase() if not isinstance(symbol := expression.symbol, CONSTANTS):
            return _variable(process, expression, symbol)
        case ast.MemberAccessExpression():
            step = _Step(_offset(expression), width_of(expression))
            return _narrowed(select(process, expression.value, reads), step)
        case ast.ElementSelectExpression():
            return _elements(process, expression, expression.selector, False, reads)
        case ast.RangeSelectExpression():
            kind, is_descending = (
                expression.selectionKind,
                expression.value.type.fixedRange.isDescending,
            )
            is_highest = is_descending if kind.name == "Simple" else kind.name == "IndexedDown"
            return _elements(process, expression, expression.left, is_highest, reads)
    return Selection(word := process.value(expression), process.graph.width(word))


def _variable(process: Process, expression: ast.Expression, symbol: ast.ValueSymbol) -> Selection:
    if isinstance(symbol, ast.ModportPortSymbol):
        if symbol.explicitConnection:
            return select(process, symbol.explicitConnection)
        return _variable(process, expression, cast(ast.ValueSymbol, symbol.internalSymbol))
    if isinstance(symbol, ast.LocalAssertionVarSymbol) and process.sequence_local:
        return Selection(process.sequence_local(symbol), width_of(symbol))
    if (
        symbol.kind.name not in ("Net", "Variable", "FormalArgument")
        and symbol not in process.locals
    ):
        raise unsupported(expression, f"a reference to {symbol.name}")
    variable = process.variable(symbol)
    return Selection(variable, process.graph.width(variable.wire))


def _offset(access: ast.MemberAccessExpression) -> int:
    whole, field = access.value.type.canonicalType, cast(ast.FieldSymbol, access.member)
    if isinstance(whole, ast.UnpackedStructType):
        return sum(width_of(each) for each in fields_of(whole)[field.fieldIndex + 1 :])
    if not whole.isIntegral or whole.isTaggedUnion:
        raise unsupported(access, f"a member of {whole}")
    return field.bitOffset


def _narrowed(whole: Selection, step: _Step) -> Selection:
    return Selection(whole.base, step.width, (*whole.steps, step), whole.address, whole.inside)


def _elements(
    process: Process,
    part: ast.ElementSelectExpression | ast.RangeSelectExpression,
    index: ast.Expression,
    is_highest: bool,
    reads: bool,
) -> Selection:
    """The index is that of the part's lowest element, or of its highest."""
    graph, whole = process.graph, select(process, array := part.value, reads)
    value, signed = process.value(index), index.type.isSigned
    if reads and not signed and process.hardware.design.request.clocking != "auto":
        value = _wrapped(process, part, value)
    if isinstance(base := whole.base, Variable) and len(whole.address) < len(base.dimensions):
        if isinstance(part, ast.RangeSelectExpression):
            process.hardware.flatten(base)
        dimension = base.dimensions[len(whole.address)]
        position, inside = _position(graph, value, signed, min(dimension[0], dimension[-1]))
        inside = graph.all_of([whole.inside, inside, _is_below(graph, position, len(dimension))])
        address = (*whole.address, graph.resize(position, address_bits(dimension)))
        return whole._replace(address=address, inside=inside)
    width_of(array)
    bounds, width = array.type.fixedRange, width_of(part)
    size = whole.width // bounds.width
    above = width // size - 1
    # The part overlaps the array if its lowest element is one of `count`, from `lowest` up.
    lowest, count = bounds.lower - above, bounds.width + above
    first, stride = (-above * size, size) if bounds.isDescending else (whole.width - size, -size)
    start = lowest + above * is_highest
    if (number := graph.number(value, signed)) is not None:
        return _narrowed(whole, _Step(first + stride * (number - start), width))
    if signed and graph.bounds(value)[1] >> graph.width(value) - 1 and start < 0:
        position, inside = _position(graph, value, signed, start)
        positions = range(count)
    else:
        position, inside = _position(graph, value, signed, 0)
        first, positions = first - stride * start, range(max(start, 0), max(start + count, 0))
    bits = min(graph.width(position), max(1, (positions.stop - 1).bit_length()))
    inside = graph.both(inside, _is_below(graph, position, 1 << bits))
    step = _Step(first, width, graph.slice(position, 0, bits), positions, inside, stride)
    return _narrowed(whole, step)


def _wrapped(
    process: Process, part: ast.ElementSelectExpression | ast.RangeSelectExpression, index: Word
) -> Word:
    """Synthesis drops an index's spare bits, and SymbiYosys jobs count on that in place of an x."""
    graph, array = process.graph, part.value.type
    if not array.isUnpackedArray or (bounds := array.fixedRange).lower or bounds.width < 2:
        return index
    if bounds.width.bit_count() > 1 or graph.bounds(index)[1] < bounds.width:
        return index
    process.hardware.warn_once(
        part, "as in Yosys, a read drops its index's spare bits here and below"
    )
    return graph.slice(index, 0, bounds.upper.bit_length())


def _position(graph: Words, index: Word, signed: bool, start: int) -> tuple[Word, Word]:
    """The index less the start, and whether that is not negative."""
    if start:
        index = graph.resize(index, max(graph.width(index), start.bit_length()) + 2, signed)
        index, signed = graph.apply("sub", index, graph.like(index, start)), True
    return index, graph.sign(index) ^ 1 if signed else TRUE


def _is_below(graph: Words, word: Word, limit: int) -> Word:
    return TRUE if limit >> graph.width(word) else graph.less(word, graph.like(word, limit))


def _address(process: Process, selection: Selection) -> Word | None:
    """None unless it is in a memory."""
    if not isinstance(base := selection.base, Variable) or not base.dimensions:
        return None
    if len(selection.address) < len(base.dimensions):
        process.hardware.flatten(base)
    return process.graph.concat(selection.address[::-1])


def load(process: Process, expression: ast.Expression, selection: Selection) -> Word:
    graph, (base, width, steps, _, inside) = process.graph, selection
    if (address := _address(process, selection)) is not None:
        base = graph.read(process.array(cast(Variable, base)), address)
    if isinstance(base, Variable):
        fetch: Callable[[int, int], Word] = partial(process.read, base)
        whole = graph.width(base.wire)
    else:
        fetch, whole = partial(graph.slice, base), graph.width(base)
    if not steps and inside == TRUE:
        return fetch(0, width)
    defaults: list[Word] = []

    def absent() -> Word:
        if not defaults:
            defaults.append(default_of(graph, expression, expression.type))
        return defaults[0]

    def follow(depth: int, window: _Window) -> Word:
        offset, low, high = window
        if low >= high:
            return absent()
        if depth == len(steps):
            found = fetch(low, high - low)
            return found if high - low == width else graph.splice(absent(), low - offset, found)
        if not (step := steps[depth]).stride:
            return follow(depth + 1, window.narrowed(step, 0))
        word = decode(depth, window, graph.width(step.position), 0)
        return word if step.inside == TRUE else graph.select(step.inside, word, absent())

    def decode(depth: int, window: _Window, bits: int, prefix: int) -> Word:
        step = steps[depth]
        if prefix >= step.positions.stop or prefix + (1 << bits) <= step.positions.start:
            return absent()
        if not bits:
            return follow(depth + 1, window.narrowed(step, prefix))
        bit = graph.slice(step.position, bits - 1)
        values = [bit] if bit <= TRUE else [TRUE, FALSE]
        sides = [decode(depth, window, bits - 1, prefix | each << bits - 1) for each in values]
        return graph.select(bit, sides[0], sides[-1])

    word = follow(0, _Window(0, 0, whole))
    return word if inside == TRUE else graph.select(inside, word, absent())


def targets(process: Process, expression: ast.Expression) -> list[Selection]:
    """The parts of the left side of an assignment, the lowest first."""
    match expression:
        case ast.ConcatenationExpression():
            return [
                part for each in reversed(expression.operands) for part in targets(process, each)
            ]
        case ast.StreamingConcatenationExpression() | ast.AssignmentPatternExpressionBase():
            raise unsupported(expression, "assigning to a stream or a pattern")
    if not isinstance((selection := select(process, expression)).base, Variable):
        raise unsupported(expression, "assigning to this")
    return [selection]


def _windows(graph: Words, selection: Selection) -> list[tuple[Word, _Window]]:
    """Where it may be, each with the condition."""
    whole = graph.width(cast(Variable, selection.base).wire)
    found = [(selection.inside, _Window(0, 0, whole))]
    for step in selection.steps:
        least, most = graph.bounds(step.position)
        options = [
            (graph.both(step.inside, graph.equal(step.position, graph.like(step.position, n))), n)
            for n in range(max(least, step.positions.start), min(most + 1, step.positions.stop))
        ]
        found = [(graph.both(a, b), w.narrowed(step, n)) for a, w in found for b, n in options]
    return [(when, window) for when, window in found if when and window.low < window.high]


def store(process: Process, parts: list[Selection], value: Word, deferred: bool = False) -> None:
    graph, position = process.graph, 0
    for part in parts:
        variable, address = cast(Variable, part.base), _address(process, part)
        variable.is_clocked |= process.kind is Kind.CLOCKED
        for when, (offset, low, high) in _windows(graph, part):
            word = graph.slice(value, position + low - offset, high - low)
            if address is None:
                process.write(variable, low, word, when, deferred)
            else:
                process.write_word(variable, address, low, word, when, deferred)
        position += part.width


def fixed_bits(
    process: Process, expression: ast.Expression
) -> Iterator[tuple[Variable, int, int, int]]:
    """What a continuous assignment or a port drives.

    That is a variable, its lowest bit, their number, and the lowest bit of the value for them.
    """
    position = 0
    for part in targets(process, expression):
        if (variable := cast(Variable, part.base)).dimensions:
            process.hardware.flatten(variable)
        for when, (offset, low, high) in _windows(process.graph, part):
            if when != TRUE:
                cause = "a continuous assignment needs constant indices on its left"
                raise RefusedError(expression, cause)
            yield variable, low, high - low, position + low - offset
        position += part.width
