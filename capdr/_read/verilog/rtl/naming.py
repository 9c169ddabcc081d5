"""The names of signals, and what a waveform needs to show fields and enumerations."""

from typing import cast

from pyslang import SVInt, ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Signal
from capdr._read.verilog.rtl.hardware import Hardware, address_bits
from capdr._read.verilog.rtl.signals import fields_of, indices
from capdr._read.verilog.rtl.variables import Variable

_Field = tuple[str, int, int, int | None]
_MOST_SHOWN_ELEMENTS = 64


class Naming:
    def __init__(self, hardware: Hardware) -> None:
        self._hardware = hardware
        self._notes = hardware.netlist.notes
        self._layouts: dict[ast.Type, int | None] = {}
        self._enumerations: dict[ast.Type, int] = {}

    def add(self, variable: Variable) -> list[str]:
        """One name for each packed value in it."""
        name = self._hardware.name(variable.symbol)
        if name in self._hardware.netlist.names:  # One of them is in a block without a name.
            return []
        if not variable.dimensions:
            return self._add(name, variable.symbol.type, variable.wire)
        self._hardware.netlist.names[name] = Signal(variable.wire, None)
        dimensions = [(min(d[0], d[-1]), len(d), address_bits(d)) for d in variable.dimensions]
        self._notes.memories[name] = dimensions
        return [name]

    def _add(self, name: str, kind: ast.Type, word: Word) -> list[str]:
        graph, kind = self._hardware.graph, kind.canonicalType
        width = graph.width(word)
        if isinstance(kind, ast.UnpackedStructType):
            parts = [(f"{name}.{field.name}", field.type) for field in fields_of(kind)]
        elif isinstance(kind, ast.FixedSizeUnpackedArrayType):
            element = kind.elementType
            parts = [(f"{name}[{n}]", element) for n in indices(kind)]
        else:
            bits = indices(kind)[::-1] if kind.fixedRange.width == width else range(width)
            self._hardware.netlist.names[name] = Signal(word, bits if width > 1 else None)
            self._notes.ascending += [name] * (bits[0] > bits[-1])
            self._notes.single_bits += [name] * (width == 1 and name.endswith("]"))
            if (layout := self._layout(kind)) is not None:
                self._notes.types[name] = layout
            return [name]
        names = []
        for title, part in parts:
            width -= part.bitstreamWidth
            names += self._add(title, part, graph.slice(word, width, part.bitstreamWidth))
        return names

    def _layout(self, kind: ast.Type) -> int | None:
        if kind not in self._layouts:
            fields, layouts = self._fields("", 0, kind), self._notes.layouts
            if has_parts := fields != [("", 0, kind.bitWidth, None)]:
                layouts += [] if fields in layouts else [fields]
            self._layouts[kind] = layouts.index(fields) if has_parts else None
        return self._layouts[kind]

    def _fields(self, suffix: str, low: int, kind: ast.Type) -> list[_Field]:
        kind = kind.canonicalType
        if isinstance(kind, ast.EnumType):
            return [(suffix, low, kind.bitWidth, self._enumeration(kind))]
        if isinstance(kind, ast.PackedStructType | ast.PackedUnionType):
            parts = [(f".{each.name}", each.bitOffset, each.type) for each in fields_of(kind)]
        elif isinstance(kind, ast.PackedArrayType) and self._has_few_records(kind):
            element, order = kind.elementType, indices(kind)[::-1]
            parts = [(f"[{n}]", k * element.bitWidth, element) for k, n in enumerate(order)]
        else:
            return [(suffix, low, kind.bitWidth, None)]
        return [f for name, at, part in parts for f in self._fields(suffix + name, low + at, part)]

    def _has_few_records(self, array: ast.PackedArrayType) -> bool:
        is_small = array.range.width <= _MOST_SHOWN_ELEMENTS
        return is_small and self._layout(array.elementType.canonicalType) is not None

    def _enumeration(self, kind: ast.EnumType) -> int:
        if kind not in self._enumerations:
            members = (cast(ast.EnumValueSymbol, member) for member in cast(ast.Scope, kind))
            ones, known = (1 << kind.bitWidth) - 1, self._notes.enumerations
            names = {
                m.name: int(cast(SVInt, m.value.value)) & ones
                for m in members
                if not m.value.hasUnknown()
            }
            known += [] if names in known else [names]
            self._enumerations[kind] = known.index(names)
        return self._enumerations[kind]
