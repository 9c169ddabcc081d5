"""The wires of a design's variables, and the bits of its constants.

Every value is one flat word, in which the leftmost element or field is the most significant.
"""

from pyslang import ConstantValue, LiteralBase, SVInt, ast

from capdr._read.verilog.logic.netlist import Netlist
from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.text.places import Node, RefusedError, unsupported

_MAX_WIDTH = 1 << 22


def width_of(node: ast.Expression | ast.ValueSymbol) -> int:
    kind = node.type
    if kind.isIntegral:
        return kind.bitWidth
    if not kind.isFixedSize or not kind.isBitstreamType():
        raise unsupported(node, f"the type {kind}")
    if kind.bitstreamWidth > _MAX_WIDTH:
        raise RefusedError(node, f"{kind.bitstreamWidth} bits are too many for one variable")
    return kind.bitstreamWidth


def digits_of(node: Node, constant: ConstantValue) -> str:
    """One of 0, 1, x and z for each bit, the lowest first."""
    value = constant.value
    if isinstance(value, SVInt):
        value = SVInt.concat([value])  # Without a sign.
        return value.toString(LiteralBase.Binary, False).zfill(value.bitWidth)[::-1]
    if isinstance(value, list):
        return "".join(digits_of(node, element) for element in reversed(value))
    raise unsupported(node, f"the value {constant} in hardware")


class Signals:
    def __init__(self, netlist: Netlist) -> None:
        self._netlist = netlist
        self._wires: dict[ast.ValueSymbol, range] = {}
        self.undefined: dict[int, str] = {}
        """The wires that stand for an x or a z in a constant, with that letter."""

    def wires(self, symbol: ast.ValueSymbol) -> range:
        if symbol not in self._wires:
            self._wires[symbol] = self._netlist.graph.wires(width_of(symbol))
        return self._wires[symbol]

    def word(self, digits: str) -> Word:
        return [int(digit) if digit in "01" else self._undefined(digit) for digit in digits]

    def _undefined(self, letter: str) -> int:
        wire = self._netlist.graph.wire()
        self.undefined[wire] = letter
        return wire


def default_digits(node: Node, kind: ast.Type) -> str:
    """The value without an initialiser: 0 in two-state bits, and x in the others."""
    kind = kind.canonicalType
    if isinstance(kind, ast.FixedSizeUnpackedArrayType):
        return default_digits(node, kind.elementType) * kind.range.width
    return digits_of(node, kind.defaultValue)


def bit_names(name: str, kind: ast.Type) -> list[str]:
    """The lowest bit's first. A packed value is one bus."""
    kind = kind.canonicalType
    if isinstance(kind, ast.UnpackedStructType):
        parts = [(f"{name}.{field.name}", field.type) for field in fields_of(kind)]
    elif isinstance(kind, ast.FixedSizeUnpackedArrayType):
        parts = [(f"{name}[{n}]", kind.elementType) for n in indices(kind)]
    elif (width := kind.bitstreamWidth) == 1:
        return [name]
    elif kind.fixedRange.width == width:
        return [f"{name}[{n}]" for n in reversed(indices(kind))]
    else:
        return [f"{name}[{n}]" for n in range(width)]
    return [bit for part in reversed(parts) for bit in bit_names(*part)]


def indices(kind: ast.Type) -> range:
    """From left to right."""
    bounds = kind.fixedRange
    step = -1 if bounds.isDescending else 1
    return range(bounds.left, bounds.right + step, step)


def fields_of(kind: ast.UnpackedStructType) -> list[ast.FieldSymbol]:
    return [member for member in kind if isinstance(member, ast.FieldSymbol)]
