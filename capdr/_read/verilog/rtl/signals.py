"""Types and constants. Every value is one word, with its leftmost element or field on top."""

import re
from typing import cast

from pyslang import ConstantValue, LiteralBase, SVInt, ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.words import Words
from capdr._read.verilog.text.places import Node, RefusedError, unsupported

_MAX_WIDTH = 1 << 22
_RUNS = re.compile(r"[01]+|x+|z+")


def width_of(node: ast.Expression | ast.ValueSymbol) -> int:
    kind = node.type
    if kind.isIntegral:
        return kind.bitWidth
    if not kind.isFixedSize or not kind.isBitstreamType():
        raise unsupported(node, f"the type {kind}")
    if kind.bitstreamWidth > _MAX_WIDTH:
        raise RefusedError(node, f"{kind.bitstreamWidth} bits are too many for one variable")
    return kind.bitstreamWidth


def word_of(graph: Words, node: Node, constant: ConstantValue) -> Word:
    """Its x and z bits are new, and agree with no others."""
    value = constant.value
    if isinstance(value, list):
        return graph.concat([word_of(graph, node, element) for element in reversed(value)])
    if not isinstance(value, SVInt):
        raise unsupported(node, f"the value {constant} in hardware")
    if not value.hasUnknown:
        return graph.constant(value.bitWidth, int(value))
    value = SVInt.concat([value])  # Without a sign.
    return from_digits(graph, value.toString(LiteralBase.Binary, False).zfill(value.bitWidth))


def from_digits(graph: Words, digits: str) -> Word:
    """Of 0, 1, x and z, the highest first."""
    parts = [
        graph.leaf(run[0], len(run)) if run[0] in "xz" else graph.constant(len(run), int(run, 2))
        for run in _RUNS.findall(digits)
    ]
    return graph.concat(parts[::-1])


def default_of(graph: Words, node: Node, kind: ast.Type) -> Word:
    """The value without an initialiser: 0 in two-state bits, and x in the others."""
    element = element_of(kind)
    if element.isIntegral:
        width = kind.bitstreamWidth
        return graph.leaf("x", width) if element.isFourState else graph.zero(width)
    count = kind.bitstreamWidth // element.bitstreamWidth
    return graph.concat([word_of(graph, node, element.defaultValue) for _ in range(count)])


def dimensions_of(kind: ast.Type) -> list[range]:
    """The indices of each unpacked dimension."""
    found = []
    while isinstance(kind := kind.canonicalType, ast.FixedSizeUnpackedArrayType):
        found.append(indices(kind))
        kind = kind.elementType
    return found


def element_of(kind: ast.Type) -> ast.Type:
    """Without its unpacked dimensions."""
    while isinstance(kind := kind.canonicalType, ast.FixedSizeUnpackedArrayType):
        kind = kind.elementType
    return kind


def indices(kind: ast.Type) -> range:
    """From left to right."""
    bounds = kind.fixedRange
    step = -1 if bounds.isDescending else 1
    return range(bounds.left, bounds.right + step, step)


def fields_of(kind: ast.Type) -> list[ast.FieldSymbol]:
    return [member for member in cast(ast.Scope, kind) if isinstance(member, ast.FieldSymbol)]
