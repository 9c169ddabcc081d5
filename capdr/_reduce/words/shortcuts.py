"""Takes the rewriter down long chains of concatenations or writes without visiting each link."""

from collections.abc import Sequence
from typing import NamedTuple

from witness.words.memory import Memory
from witness.words.model import Node


class _Jump(NamedTuple):
    depth: int
    part: int
    low: int
    """Where the part lies in the whole."""


class Shortcuts:
    def __init__(self, nodes: Sequence[Node]) -> None:
        """The list may grow."""
        self._nodes, self._indexed = nodes, 0
        self._jumps: dict[int, _Jump] = {}
        self._writers: dict[int, Memory] = {}
        """After writes to constant addresses: the last node that may have changed each cell."""

    def part(self, word: int, low: int, width: int) -> tuple[int, int] | None:
        """A far part of a concatenation that has these bits, and their place in it."""
        self._catch_up()
        _, part, start = self._jumps[word]
        inside = start <= low and low + width <= start + self._nodes[part].width
        return (part, low - start) if inside else None

    def last_write(self, array: int, address: int) -> int:
        """The array without its last writes to other constant addresses."""
        self._catch_up()
        found = self._writers[array].read(address) if array in self._writers else array
        assert isinstance(found, int)
        return found

    def _catch_up(self) -> None:
        nodes, writers = self._nodes, self._writers
        for position in range(self._indexed, len(nodes)):
            op, _, args, _, _ = nodes[position]
            if op == "concat":
                self._jumps[position] = self._new_jump(*args)
            elif op == "write" and (address := nodes[args[1]]).op == "const":
                before = writers.get(args[0]) or Memory(address.width, {}, args[0])
                writers[position] = before.write(address.value, position)
        self._indexed = len(nodes)

    def _new_jump(self, high: int, low: int) -> _Jump:
        """Myers's skew-binary jumps, along the wider operands. A search takes logarithmic time."""
        split = self._nodes[low].width
        part, start = (high, split) if self._nodes[high].width > split else (low, 0)
        first = self._jump(part)
        second = self._jump(first.part)
        if first.depth - second.depth == second.depth - self._jump(second.part).depth:
            part, start = second.part, start + first.low + second.low
        return _Jump(first.depth + 1, part, start)

    def _jump(self, word: int) -> _Jump:
        return self._jumps.get(word) or _Jump(0, word, 0)
