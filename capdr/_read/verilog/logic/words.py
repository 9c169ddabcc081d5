"""Arithmetic on words. Operators mean what they do in BTOR2."""

from collections.abc import Callable
from functools import reduce

from capdr._read.verilog.logic.graph import Graph, Word
from witness.circuit import FALSE, TRUE

# Each takes the width and the operands. The result is cut to the width.
_FOLDS: dict[str, Callable[[int, int, int], int]] = {
    "add": lambda _, a, b: a + b,
    "sub": lambda _, a, b: a - b,
    "mul": lambda _, a, b: a * b,
    "udiv": lambda _, a, b: a // b if b else -1,
    "urem": lambda _, a, b: a % b if b else a,
    "sll": lambda width, a, b: a << min(b, width),
    "srl": lambda width, a, b: a >> min(b, width),
    "sra": lambda width, a, b: a - (a >> width - 1 << width) >> min(b, width),
}
_BOUNDS_DEPTH = 6


class Words(Graph):
    def number(self, word: Word, signed: bool = False) -> int | None:
        """None unless it is constant."""
        value = self.values.get(word)
        if value and signed:
            width = self.width(word)
            return value - (value >> width - 1 << width)
        return value

    def like(self, word: Word, value: int) -> Word:
        return self.constant(self.width(word), value)

    def sign(self, word: Word) -> Word:
        return self.slice(word, self.width(word) - 1)

    def bits(self, word: Word) -> list[Word]:
        return [self.slice(word, position) for position in range(self.width(word))]

    def spread(self, bit: Word, width: int) -> Word:
        if bit <= TRUE:
            return self.constant(width, -bit)
        return self.concat([bit] * width)

    def resize(self, word: Word, width: int, signed: bool = False) -> Word:
        if (added := width - self.width(word)) <= 0:
            return self.slice(word, 0, width)
        if (value := self.number(word, signed)) is not None:
            return self.constant(width, value)
        return self.concat([word, self.spread(self.sign(word) if signed else FALSE, added)])

    def merge(self, mask: Word, if_set: Word, if_clear: Word) -> Word:
        """Bit by bit."""
        if (value := self.values.get(mask)) is None:
            return self.either(self.both(mask, if_set), self.both(mask ^ 1, if_clear))
        parts, low, width = [], 0, self.width(mask)
        while low < width:
            is_set = value & 1
            changes = (value ^ -is_set) | 1 << width - low
            run = (changes & -changes).bit_length() - 1
            parts.append(self.slice(if_set if is_set else if_clear, low, run))
            low, value = low + run, value >> run
        return self.concat(parts)

    def bounds(self, word: Word, depth: int = _BOUNDS_DEPTH) -> tuple[int, int]:
        """No value lies outside them. They end a loop that counts up to a narrow signal."""
        if (value := self.values.get(word)) is not None:
            return value, value
        op, width, args, low, _ = self.nodes[word >> 1]
        least, most = 0, (ones := (1 << width) - 1)
        if depth and op in ("concat", "solid", "ite", "and", "add", "sub", "udiv", "srl", "slice"):
            found = [self.bounds(arg, depth - 1) for arg in args[op == "ite" :]]
            (a, b), (c, d) = found[0], found[-1]
            if op == "concat":
                least = most = 0
                for arg, (a, b) in zip(reversed(args), reversed(found), strict=True):
                    least, most = least << self.width(arg) | a, most << self.width(arg) | b
            elif op in ("ite", "solid"):
                least, most = min(a, c), max(b, d)
            elif op == "and":
                most = min(b, d)
            elif op == "add" and a + c >> width == b + d >> width:
                least, most = a + c & ones, b + d & ones
            elif op == "sub" and a >= d:
                least, most = a - d, b - c
            elif op == "srl" or (op == "udiv" and c):
                most = b // c if op == "udiv" else b
            elif op == "slice" and b >> low <= ones:
                least, most = a >> low, b >> low
        return (ones - most, ones - least) if word & 1 else (least, most)

    def equal(self, left: Word, right: Word) -> Word:
        if left == right:
            return TRUE
        if self.width(left) == 1:
            return self.differ(left, right) ^ 1
        (a, b), (c, d) = self.bounds(left), self.bounds(right)
        if b < c or d < a or left ^ 1 == right:
            return FALSE
        if (needed := max(b, d, 1).bit_length()) < self.width(left):
            return self.equal(self.slice(left, 0, needed), self.slice(right, 0, needed))
        return self.node("eq", 1, (min(left, right), max(left, right)))

    def is_set(self, word: Word) -> Word:
        """Whether any bit is."""
        op, width, args, _, _ = self.nodes[word >> 1]
        if width == 1:
            return args[0] ^ word & 1 if op == "solid" else word
        return self.equal(word, self.zero(width)) ^ 1

    def less(self, left: Word, right: Word, signed: bool = False) -> Word:
        (a, b), (c, d), width = self.bounds(left), self.bounds(right), self.width(left)
        if signed and max(b, d) >> width - 1:
            if (a ^ b | c ^ d) >> width - 1 == 0 and (a ^ c) >> width - 1:  # Their signs differ.
                return a >> width - 1
            left, right = (self.splice(w, width - 1, self.sign(w) ^ 1) for w in (left, right))
            return self.less(left, right)
        if b < c or a >= d or left == right:
            return int(b < c)
        needed = max(b, d).bit_length()
        return self.node("ult", 1, (self.slice(left, 0, needed), self.slice(right, 0, needed)))

    def parity(self, word: Word) -> Word:
        if word in self.values:
            return self.values[word].bit_count() & 1
        return word if self.width(word) == 1 else self.node("redxor", 1, (word,))

    def apply(self, op: str, left: Word, right: Word) -> Word:
        """An operator of `_FOLDS`, on words of one width."""
        width, a, b = self.width(left), self.values.get(left), self.values.get(right)
        if a is not None and b is not None:
            return self.constant(width, _FOLDS[op](width, a, b))
        if op in ("add", "mul") and (a is not None or (b is None and left > right)):
            left, right, b = right, left, a
        if b is not None:
            if op in ("sll", "srl", "sra"):
                return self._shift_by(op, left, min(b, width))
            if op == "sub":
                return self.apply("add", left, self.constant(width, -b))
            inner, _, args, _, _ = self.nodes[left >> 1]
            if op == inner == "add" and not left & 1 and args[1] in self.values:
                return self.apply(op, args[0], self.apply(op, args[1], right))
            if b == 0 and op in ("add", "mul"):
                return left if op == "add" else right
            if b.bit_count() == 1 and op != "add":
                exponent = b.bit_length() - 1
                if op == "urem":
                    return self.merge(self.constant(width, b - 1), left, self.zero(width))
                return self._shift_by("sll" if op == "mul" else "srl", left, exponent)
        return self.node(op, width, (left, right))

    def _shift_by(self, op: str, word: Word, count: int) -> Word:
        if not count:
            return word
        kept = self.width(word) - count
        fill = self.spread(self.sign(word) if op == "sra" else FALSE, count)
        if not kept:
            return fill
        if op == "sll":
            return self.concat([fill, self.slice(word, 0, kept)])
        return self.concat([self.slice(word, count, kept), fill])

    def shift(self, op: str, word: Word, amount: Word) -> Word:
        """By an amount of any width."""
        width = self.width(word)
        if (excess := self.width(amount) - width) > 0:
            too_far = self.is_set(self.slice(amount, width, excess))
            amount = self.select(too_far, self.constant(width, -1), self.slice(amount, 0, width))
        return self.apply(op, word, self.resize(amount, width))

    def negate_if(self, condition: Word, word: Word) -> Word:
        if not condition:
            return word
        return self.select(condition, self.apply("sub", self.like(word, 0), word), word)

    def divide(self, op: str, left: Word, right: Word, signed: bool) -> Word:
        """`udiv` rounds towards zero, and `urem` has the sign of the left operand."""
        signs = [self.sign(word) if signed else FALSE for word in (left, right)]
        sizes = [*map(self.negate_if, signs, (left, right))]
        needed = max(1, *(self.bounds(size)[1].bit_length() for size in sizes))
        result = self.apply(op, *(self.slice(size, 0, needed) for size in sizes))
        sign = self.differ(*signs) if op == "udiv" else signs[0]
        return self.negate_if(sign, self.resize(result, self.width(left)))

    def power(self, base: Word, exponent: Word) -> Word:
        result = self.like(base, 1)
        for position in range(self.bounds(exponent)[1].bit_length()):
            bit = self.slice(exponent, position)
            result = self.select(bit, self.apply("mul", result, base), result)
            base = self.apply("mul", base, base)
        return result

    def count_ones(self, word: Word) -> Word:
        width = self.width(word)
        if word in self.values or width == 1:
            return (
                self.constant(width.bit_length(), self.values[word].bit_count())
                if width > 1
                else word
            )
        halves = self.slice(word, 0, width // 2), self.slice(word, width // 2, (width + 1) // 2)
        return self.apply(
            "add", *(self.resize(self.count_ones(half), width.bit_length()) for half in halves)
        )

    def at_most_one(self, word: Word) -> Word:
        one = two = FALSE
        for bit in self.bits(word):
            one, two = self.either(one, bit), self.either(two, self.both(one, bit))
        return two ^ 1

    def rebuild(self, op: str, args: list[Word]) -> Word:
        """A node on other operands, folded anew. Not for leaves, slices and marks."""
        match op:
            case "and":
                return reduce(self.both, args)
            case "xor":
                return self.differ(*args)
            case "ite":
                _, width, _, _, address = self.nodes[args[1] >> 1]
                return (self.choose if width == 1 and not address else self.select)(*args)
            case "concat":
                return self.concat(args)
            case "eq":
                return self.equal(*args)
            case "ult":
                return self.less(args[0], args[1])
            case "redxor":
                return self.parity(*args)
            case "read":
                return self.read(*args)
            case "write":
                return self.write(*args)
        return self.apply(op, *args)
