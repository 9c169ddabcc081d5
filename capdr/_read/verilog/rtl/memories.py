"""`$readmemh` and `$readmemb`."""

from pathlib import Path

from pyslang import ast

from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.selections import fixed_wires
from capdr._read.verilog.rtl.signals import indices
from capdr._read.verilog.text.memory_file import read_memory_file
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import TRUE

DIGIT_BITS = {"$readmemb": 1, "$readmemh": 4}


def load_memory(process: Process, call: ast.CallExpression) -> Word:
    name, (file, memory, *limits) = call.subroutineName, call.arguments
    array, text = memory.left, process.constant(file)
    if process.kind is not Kind.INITIAL or text is None:
        raise unsupported(call, f"{name} outside an initial block, or without a constant name,")
    if not array.type.arrayElementType.isIntegral:
        raise unsupported(call, f"{name} into an array of several dimensions")
    wires, order = fixed_wires(process, array), indices(array.type)[::-1]
    size, bounds = len(wires) // len(order), [*map(process.number, limits)]
    first, last = [*bounds, *(min(order), max(order))[len(bounds) :]]
    if first not in order or last not in order:
        raise RefusedError(call, f"the range of {name} is outside the memory")
    step = 1 if first <= last else -1
    path = _find(process, call, str(text.convertToStr().value))
    for address, digits in read_memory_file(
        path, DIGIT_BITS[name], range(first, last + step, step)
    ):
        padded = digits.ljust(size, digits[-1] if digits[-1] in "xz" else "0")[:size]
        start = order.index(address) * size
        for wire, bit in zip(
            wires[start : start + size], process.hardware.signals.word(padded), strict=True
        ):
            process.flow.assign(wire, TRUE, bit)
    return []


def _find(process: Process, call: ast.CallExpression, name: str) -> Path:
    """In the working directory, or else beside the source."""
    source = Path(process.hardware.places.at(call.sourceRange.start))
    for path in (Path(name), source.parent / name):
        if path.is_file():
            return path
    raise RefusedError(call, f"cannot find the file '{name}'")
