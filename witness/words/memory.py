"""The value of an array."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from witness.words.sorts import Sort, index_widths

_MOST_LEVELS = 8
_LEAST_BITS_PER_LEVEL = 4

_Tree = Mapping[int, Any]


@dataclass(frozen=True, eq=False, slots=True)
class Memory:
    """In an array of arrays, the cells hold memories."""

    address_width: int
    given: Mapping[int, "Value"]
    default: "Value" = 0
    """What a cell holds that was neither given nor written."""
    written: _Tree = field(default_factory=dict)
    """A tree over the digits of the address, so that a write copies one path and not all cells."""

    @property
    def cells(self) -> Mapping[int, "Value"]:
        """Those that were given or written."""
        level = [(0, self.written)]
        for shift in self._shifts():
            level = [(at | n << shift, below) for at, tree in level for n, below in tree.items()]
        written: dict[int, Any] = dict(level)
        return {**self.given, **written}

    def read(self, address: int) -> "Value":
        found: Any = self.written
        for digit in self._digits(address):
            if (found := found.get(digit)) is None:
                return self.given.get(address, self.default)
        value: Value = found
        return value

    def write(self, address: int, value: "Value") -> "Memory":
        root = tree = dict(self.written)
        *path, last = self._digits(address)
        for digit in path:
            tree[digit] = below = dict(tree.get(digit, ()))
            tree = below
        tree[last] = value
        return replace(self, written=root)

    def _shifts(self) -> range:
        bits = max(_LEAST_BITS_PER_LEVEL, -(-self.address_width // _MOST_LEVELS))
        return range(0, self.address_width, bits)

    def _digits(self, address: int) -> Iterator[int]:
        shifts = self._shifts()
        return (address >> shift & (1 << shifts.step) - 1 for shift in shifts)

    def __eq__(self, other: object) -> bool:
        if self is other or not isinstance(other, Memory):
            return self is other
        listed = self.cells.keys() | other.cells.keys()
        if self.default != other.default and not len(listed) >> self.address_width:
            return False
        return all(self.read(address) == other.read(address) for address in listed)


Value = int | Memory
Frame = Mapping[int, Value]
"""Values of inputs and states, by node. What is free and left out is 0."""


def zero(sort: Sort) -> Value:
    value: Value = 0
    for width in reversed(index_widths(sort)):
        value = Memory(width, {}, value)
    return value


def filled(sort: Sort, element: Value) -> Memory:
    return Memory(index_widths(sort)[0], {}, element)
