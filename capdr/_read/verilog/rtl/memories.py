"""Setting many words at once: with one constant, or with `$readmemh` and `$readmemb`."""

from pathlib import Path
from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.effects import is_plain
from capdr._read.verilog.rtl.hardware import address_bits
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.selections import Selection, fixed_bits, select
from capdr._read.verilog.rtl.signals import from_digits, indices
from capdr._read.verilog.rtl.variables import Variable
from capdr._read.verilog.text.memory_file import read_memory_file
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

DIGIT_BITS = {"$readmemb": 1, "$readmemh": 4}


def uniform_value(process: Process, expression: ast.Expression) -> Word | None:
    """The constant that it is or, if it is a pattern of one default, that all its elements are."""
    while expression.type.isUnpackedArray:
        if not isinstance(expression, ast.StructuredAssignmentPatternExpression):
            return None
        if expression.indexSetters or expression.typeSetters or not expression.defaultSetter:
            return None
        expression = expression.elements[0]
    if process.constant(expression) is None or not is_plain(expression):
        return None
    return word if (word := process.value(expression)) in process.graph.values else None


def fill(process: Process, memory: Variable, value: ast.Expression, deferred: bool) -> bool:
    """Whether it could."""
    if (word := uniform_value(process, value)) is not None:
        process.write_word(memory, None, 0, word, TRUE, deferred)
    return word is not None


def assign_all(process: Process, target: Selection, value: ast.Expression, deferred: bool) -> bool:
    """Whether this was an assignment to a whole memory."""
    memory = cast(Variable, target.base)
    if not memory.dimensions or target.address:
        return False
    return fill(process, memory, value, deferred) or process.hardware.flatten(memory)


def load_memory(process: Process, call: ast.CallExpression) -> Word:
    graph, name, (file, memory, *limits) = process.graph, call.subroutineName, call.arguments
    array, text = memory.left, process.constant(file)
    if process.kind is not Kind.INITIAL or text is None:
        raise unsupported(call, f"{name} outside an initial block, or without a constant name,")
    if not array.type.arrayElementType.isIntegral:
        raise unsupported(call, f"{name} into an array of several dimensions")
    order, size = indices(array.type)[::-1], array.type.arrayElementType.bitWidth
    ends, bounds = sorted((order[0], order[-1])), [*map(process.number, limits)]
    first, last = [*bounds, *ends[len(bounds) :]]
    if first not in order or last not in order:
        raise RefusedError(call, f"the range of {name} is outside the memory")
    step, variable, offset = (
        1 if first <= last else -1,
        cast(Variable, select(process, array).base),
        0,
    )
    if len(variable.dimensions) != 1:
        pieces = [*fixed_bits(process, array)]
        if [width for _, _, width, _ in pieces] != [size * len(order)]:
            raise RefusedError(call, f"the array of {name} is out of range")
        offset = pieces[0][1]
    path = _find(process, call, str(text.convertToStr().value))
    for address, digits in read_memory_file(
        path, DIGIT_BITS[name], range(first, last + step, step)
    ):
        word = from_digits(
            graph, digits.rjust(size, digits[0] if digits[0] in "xz" else "0")[-size:]
        )
        if variable.dimensions:
            position = graph.constant(address_bits(order), address - ends[0])
            process.write_word(variable, position, 0, word, TRUE, deferred=False)
        else:
            process.write(variable, offset + order.index(address) * size, word)
    return FALSE


def _find(process: Process, call: ast.CallExpression, name: str) -> Path:
    """In the working directory, or else beside the source."""
    source = Path(process.hardware.places.at(call.sourceRange.start))
    for path in (Path(name), source.parent / name):
        if path.is_file():
            return path
    raise RefusedError(call, f"cannot find the file '{name}'")
