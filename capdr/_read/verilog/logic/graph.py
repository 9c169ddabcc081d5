"""A graph of words whose wires may be read before they are driven.

A word is twice the position of its node, plus one if all its bits are inverted. So `word ^ 1` is
its complement, and a word of one bit is a literal as in AIGER. Nodes on constants are folded as
they are made, which is what ends the loops of a process.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate

from witness.circuit import FALSE, TRUE
from witness.words.model import Node

Word = int

# What a node reads, as far as the next wire.
READS_UNKNOWN, READS_WIRE = 1, 2
_LEAF_FLAGS = {"x": READS_UNKNOWN, "z": READS_UNKNOWN, "wire": READS_WIRE}
_MAY_FLOAT = ("z", "open", "wire", "ite", "concat", "slice", "masked", "latch")


@dataclass(frozen=True, slots=True)
class State:
    successor: Word
    initial: Word | None
    """A constant or, for a memory, an array. None stands for any value."""
    label: str


class Graph:
    """The leaves are `const`, `state`, `wire`, and the unknown bits `x`, `z` and `open`.

    The last three, and a wire without a driver, take any value in any step. Three operators only
    mark their first operand: `solid` and `masked` for `unknowns.py`, and `latch` for `views.py`.
    """

    def __init__(self) -> None:
        self.nodes = [Node("const", 1)]
        self.flags = bytearray(1)
        self.values = {FALSE: 0, TRUE: 1}
        """Of the constants."""
        self.drivers: dict[Word, Word] = {}
        self.states: dict[Word, State] = {}
        self._known: dict[Node, Word] = {}
        self._constants = {(1, 0): FALSE, (1, 1): TRUE}
        self._starts: dict[int, list[int]] = {}

    def width(self, word: Word) -> int:
        return self.nodes[word >> 1].width

    def node(
        self, op: str, width: int, args: tuple[Word, ...], value: int = 0, address: int = 0
    ) -> Word:
        """As it is given, without folding."""
        node = Node(op, width, args, value, address)
        if (word := self._known.get(node)) is None:
            word = self._known[node] = 2 * len(self.nodes)
            flags = 0
            for arg in args:
                flags |= self.flags[arg >> 1]
            self.nodes.append(node)
            self.flags.append(flags)
        return word

    def leaf(self, op: str, width: int, address: int = 0) -> Word:
        self.nodes.append(Node(op, width, (), 0, address))
        self.flags.append(_LEAF_FLAGS.get(op, 0))
        return 2 * len(self.nodes) - 2

    def wire(self, width: int = 1, address: int = 0) -> Word:
        return self.leaf("wire", width, address)

    def state(self, successor: Word, initial: Word | None, label: str) -> Word:
        word = self.leaf("state", *self.nodes[successor >> 1].sort)
        self.states[word] = State(successor, initial, label)
        return word

    def constant(self, width: int, value: int) -> Word:
        ones = (1 << width) - 1
        value &= ones
        if (word := self._constants.get((width, value))) is None:
            even = value ^ ones if value & 1 else value
            word = self.leaf("const", width)
            self.values[word], self.values[word ^ 1] = even, even ^ ones
            self._constants[width, even], self._constants[width, even ^ ones] = word, word ^ 1
            word ^= value & 1
        return word

    def zero(self, width: int) -> Word:
        return self.constant(width, 0)

    def both(self, left: Word, right: Word) -> Word:
        if left > right:
            left, right = right, left
        if left <= TRUE:
            return right if left else FALSE
        if left == right:
            return left
        width, a, b = self.width(left), self.values.get(left), self.values.get(right)
        if left ^ 1 == right or a == 0 or b == 0:
            return self.zero(width)
        if a is not None and b is not None:
            return self.constant(width, a & b)
        for mask, other in ((left, right), (right, left)):
            if self.values.get(mask ^ 1) == 0:
                return other
        return self.node("and", width, (left, right))

    def either(self, left: Word, right: Word) -> Word:
        return self.both(left ^ 1, right ^ 1) ^ 1

    def differ(self, left: Word, right: Word) -> Word:
        width, a, b = self.width(left), self.values.get(left), self.values.get(right)
        if a is not None and b is not None:
            return self.constant(width, a ^ b)
        sign = (left ^ right) & 1
        left, right = sorted((left & ~1, right & ~1))
        if left == right:
            return self.zero(width) ^ sign
        for mask, other in ((left, right), (right, left)):
            if self.values.get(mask) == 0:
                return other ^ sign
        return self.node("xor", width, (left, right)) ^ sign

    def all_of(self, literals: Iterable[Word]) -> Word:
        return reduce(self.both, literals, TRUE)

    def any_of(self, literals: Iterable[Word]) -> Word:
        return reduce(self.either, literals, FALSE)

    def select(self, condition: Word, if_true: Word, if_false: Word) -> Word:
        """For values, so a z on either side stays one."""
        if condition <= TRUE or if_true == if_false:
            return if_true if condition else if_false
        if condition & 1:
            condition, if_true, if_false = condition ^ 1, if_false, if_true
        if if_true <= TRUE and if_false <= TRUE:
            return self.solid(condition) ^ if_false
        _, width, _, _, address = self.nodes[if_true >> 1]
        return self.node("ite", width, (condition, if_true, if_false), 0, address)

    def choose(self, condition: Word, if_true: Word, if_false: Word) -> Word:
        """The same for conditions, which have no z to keep."""
        if if_true <= TRUE or if_true == condition:
            join = self.either if if_true else self.both
            return join(condition ^ (not if_true), if_false)
        if if_false <= TRUE or if_false == condition ^ 1:
            join = self.either if if_false else self.both
            return join(condition ^ bool(if_false), if_true)
        return self.select(condition, if_true, if_false)

    def solid(self, word: Word) -> Word:
        """As an operator leaves it: with an x for each z."""
        op, width, *_ = self.nodes[word >> 1]
        return word if word & 1 or op not in _MAY_FLOAT else self.node("solid", width, (word,))

    def slice(self, word: Word, low: int, width: int = 1) -> Word:
        op, whole, args, offset, _ = self.nodes[word >> 1]
        if width == whole:
            return word
        sign = word & 1
        match op:
            case "const":
                return self.constant(width, self.values[word] >> low)
            case "slice":
                return self.node("slice", width, args, offset + low) ^ sign
            case "solid":
                return self.solid(self.slice(args[0], low, width)) ^ sign
            case "concat":
                spans = self.spans(word, low, width)
                return self.concat([self.slice(*span) ^ sign for span in spans])
        return self.node("slice", width, (word ^ sign,), low) ^ sign

    def spans(self, concat: Word, low: int, width: int) -> Iterator[tuple[Word, int, int]]:
        """The operands under these bits, each with the lowest of its own bits and their number."""
        args, starts = self.nodes[concat >> 1].args, self._starts[concat >> 1]
        position, high = bisect_right(starts, low) - 1, low + width
        while low < high:
            end = min(high, starts[position + 1])
            yield args[position], low - starts[position], end - low
            position, low = position + 1, end

    def parts(self, word: Word) -> Sequence[Word]:
        """What it is a concatenation of, the lowest first."""
        op, _, args, _, _ = self.nodes[word >> 1]
        if op != "concat":
            return (word,)
        return [arg ^ 1 for arg in args] if word & 1 else args

    def origin(self, word: Word) -> tuple[Word, int]:
        """What it is a slice of, and from which bit."""
        op, _, args, low, _ = self.nodes[word >> 1]
        return (args[0] ^ word & 1, low) if op == "slice" else (word, 0)

    def concat(self, words: Sequence[Word]) -> Word:
        """The lowest first. Neighbouring constants, and neighbouring slices, become one."""
        if len(words) == 1:
            return words[0]
        parts: list[Word] = []
        number = digits = 0
        for word in words:
            for part in self.parts(word):
                if part in self.values:
                    number, digits = number | self.values[part] << digits, digits + self.width(part)
                    continue
                if digits:
                    parts.append(self.constant(digits, number))
                    number = digits = 0
                whole, low = self.origin(part)
                if low and parts:
                    below = self.width(parts[-1])
                    if self.origin(parts[-1]) == (whole, low - below):
                        parts[-1] = self.slice(whole, low - below, below + self.width(part))
                        continue
                parts.append(part)
        if digits:
            parts.append(self.constant(digits, number))
        if len(parts) == 1:
            return parts[0]
        starts = [*accumulate(map(self.width, parts), initial=0)]
        word = self.node("concat", starts[-1], tuple(parts))
        self._starts[word >> 1] = starts
        return word

    def splice(self, word: Word, low: int, part: Word) -> Word:
        """With the part in place of its bits from `low` up."""
        high, width = low + self.width(part), self.width(word)
        below = [self.slice(word, 0, low)] if low else []
        above = [self.slice(word, high, width - high)] if high < width else []
        return self.concat([*below, part, *above])

    def read(self, array: Word, address: Word) -> Word:
        return self.node("read", self.width(array), (array, address))

    def write(self, array: Word, address: Word, word: Word) -> Word:
        return self.node("write", self.width(array), (array, address, word), 0, self.width(address))
