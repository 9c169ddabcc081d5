"""The value of an array."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, eq=False, slots=True)
class Memory:
    address_width: int
    cells: Mapping[int, int]
    default: int = 0
    """What all other cells hold."""

    def read(self, address: int) -> int:
        return self.cells.get(address, self.default)

    def write(self, address: int, word: int) -> "Memory":
        return Memory(self.address_width, {**self.cells, address: word}, self.default)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Memory):
            return False
        listed = self.cells.keys() | other.cells.keys()
        if self.default != other.default and not len(listed) >> self.address_width:
            return False
        return all(self.read(address) == other.read(address) for address in listed)


Value = int | Memory
Frame = Mapping[int, Value]
"""Values of inputs and states, by node. What is free and left out is 0."""
