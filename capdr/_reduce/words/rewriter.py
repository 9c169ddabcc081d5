"""A graph that simplifies its nodes as they are added.

Its operators are those of `_FOLDS`, and `ite`, `read` and `write`. A write has a fourth operand:
the mask of the bits that it changes. In an array of arrays, it changes all.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial, reduce

from capdr._reduce.words.shortcuts import Shortcuts
from capdr._tuning import words as tuned
from witness.words.graph import Graph
from witness.words.model import Node, cone

# Each takes the width of its last operand, and the operands. The result is cut to its width.
_FOLDS: dict[str, Callable[..., int]] = {
    "not": lambda _, a: ~a,
    "redxor": lambda _, a: a.bit_count(),
    "slice": lambda _, a: a,
    "and": lambda _, a, b: a & b,
    "or": lambda _, a, b: a | b,
    "xor": lambda _, a, b: a ^ b,
    "add": lambda _, a, b: a + b,
    "sub": lambda _, a, b: a - b,
    "mul": lambda _, a, b: a * b,
    "udiv": lambda _, a, b: a // b if b else -1,
    "urem": lambda _, a, b: a % b if b else a,
    "sll": lambda width, a, b: a << min(b, width),
    "srl": lambda width, a, b: a >> min(b, width),
    "sra": lambda width, a, b: a - (a >> width - 1 << width) >> min(b, width),
    "eq": lambda _, a, b: int(a == b),
    "ult": lambda _, a, b: int(a < b),
    "concat": lambda width, a, b: a << width | b,
}
_COMMUTATIVE = ("and", "or", "xor", "add", "mul", "eq")
_NEUTRAL_ZERO = ("or", "xor", "add", "sub", "sll", "srl", "sra", "urem")
_COSTLY = ("mul", "udiv", "urem")
ARITHMETIC = (*_COSTLY, "add", "sub", "sll", "srl", "sra")


def is_costly(node: Node) -> bool:
    return node.op in _COSTLY and node.width >= tuned.LEAST_WIDE_BITS


def fold(op: str, width: int, values: Sequence[int]) -> int:
    """For an operator whose operands have the width of its result."""
    return _FOLDS[op](width, *values) & (1 << width) - 1


class Rewriter(Graph):
    def __init__(self, nodes: Sequence[Node] = ()) -> None:
        super().__init__(nodes)
        self._shortcuts = Shortcuts(self.nodes)

    def add(self, node: Node) -> int:
        op, width, args, low, _ = node
        if not args:
            return super().add(node)
        values = [*map(self.value, args)]
        if None not in values and op in _FOLDS:
            return self.constant(width, _FOLDS[op](self.nodes[args[-1]].width, *values) >> low)
        if op in _COMMUTATIVE and (values[0] is not None, args[0]) > (
            values[1] is not None,
            args[1],
        ):
            return self.add(node._replace(args=args[::-1]))  # A constant comes last.
        match op:
            case "not":
                simpler = next(iter(self._operands(args[0], "not")), None)
            case "slice":
                simpler = self._slice(args[0], low, width)
            case "concat":
                simpler = self._concat(*args)
            case "ite":
                simpler = self._ite(*args)
            case "read":
                simpler = self._read(*args)
            case "write":
                simpler = args[0] if values[3] == 0 else None
            case _:
                simpler = self._binary(op, args[0], args[-1], values[-1])
        return super().add(node) if simpler is None else simpler

    def value(self, word: int) -> int | None:
        node = self.nodes[word]
        return node.value if node.op == "const" else None

    def any_of(self, bits: Iterable[int]) -> int:
        return reduce(partial(self.apply, "or"), bits, self.constant(1, 0))

    def parts(self, bit: int, op: str) -> list[int]:
        """The operands of a tree of `and`, or of `or`, also through De Morgan's laws."""
        found, seen, stack = [], set(), [bit]
        while stack:
            if (bit := stack.pop()) in seen:
                continue
            seen.add(bit)
            negated = self._operands(bit, "not")
            dual = self._operands(negated[0], "or" if op == "and" else "and") if negated else ()
            if args := self._operands(bit, op) or [self.apply("not", arg) for arg in dual]:
                stack += reversed(args)
            else:
                found.append(bit)
        return found

    def replaced(self, roots: Sequence[int], values: Mapping[int, int]) -> list[int]:
        """The roots, with these values in the place of these nodes."""
        copies = dict(values)
        for position in cone(self.nodes, roots, values):
            node = self.nodes[position]
            args = tuple(map(copies.__getitem__, node.args))
            copies[position] = position if args == node.args else self.add(node._replace(args=args))
        return [copies[root] for root in roots]

    def concat(self, high: int, low: int) -> int:
        width = self.nodes[high].width + self.nodes[low].width
        return self.add(Node("concat", width, (high, low)))

    def merge(self, mask: int, if_set: int, if_clear: int) -> int:
        kept = self.apply("and", if_clear, self.apply("not", mask))
        return self.apply("or", kept, self.apply("and", if_set, mask))

    def mask_if(self, condition: int, mask: int) -> int:
        zero = self.constant(self.nodes[mask].width, 0)
        if self._operands(condition, "not") == (self.test("eq", mask, zero),):
            return mask
        return self.apply("ite", condition, mask, zero)

    def write(self, array: int, address: int, word: int, mask: int | None = None) -> int:
        if mask is None:
            word, mask = self._unmerge(word, array, address)
        width, address_width = self.nodes[array].sort
        return self.add(Node("write", width, (array, address, word, mask), 0, address_width))

    def _operands(self, word: int, op: str) -> tuple[int, ...]:
        return self.nodes[word].args if self.nodes[word].op == op else ()

    def _unmerge(self, word: int, array: int, address: int) -> tuple[int, int]:
        """Yosys reads a word to change some bits. That would make each cell depend on all."""
        halves = [self._operands(half, "and") for half in self._operands(word, "or")]
        for kept, new in zip(halves, halves[::-1], strict=True):
            old = self.read(array, address)
            if old in kept and (mask := self.apply("not", kept[kept[0] == old])) in new:
                return new[new[0] == mask], mask
        return word, self.constant(self.nodes[word].width, -1)

    def _binary(self, op: str, left: int, right: int, value: int | None) -> int | None:
        width = self.nodes[left].width
        ones = value is not None and value.bit_count() == width
        if left == right and op in ("and", "or"):
            return left
        if left == right and op in ("xor", "sub", "eq", "ult"):
            return self.constant(width if op in ("xor", "sub") else 1, op == "eq")
        if (value == 0 and op in _NEUTRAL_ZERO) or (value == 1 and op in ("mul", "udiv")):
            return left
        if (value == 0 and op in ("and", "mul")) or (ones and op == "or"):
            return right
        if op == "eq" and width == 1 and value is not None:
            return left if value else self.apply("not", left)
        if ones and op == "xor" and width == 1:
            return self.apply("not", left)
        if op == "add" and value and (inner := self._operands(left, "add")):
            offset = self.value(inner[1])
            if offset is not None:
                return self.apply("add", inner[0], self.constant(width, offset + value))
        if op == "urem" and value and value.bit_count() == 1:
            return self.apply("and", left, self.constant(width, value - 1))
        return left if ones and op == "and" else None

    def _slice(self, word: int, low: int, width: int) -> int | None:
        given = word
        while (node := self.nodes[word]).op in ("slice", "concat"):
            if node.op == "slice":
                word, low = node.args[0], low + node.value
            elif far := self._shortcuts.part(word, low, width):
                word, low = far
            elif low >= (split := self.nodes[node.args[1]].width):
                word, low = node.args[0], low - split
            elif low + width <= split:
                word = node.args[1]
            else:
                break
        return None if word == given else self.slice(word, low, width)

    def _concat(self, high: int, low: int) -> int | None:
        upper, lower = self.nodes[high], self.nodes[low]
        same_word = upper.op == lower.op == "slice" and upper.args == lower.args
        if same_word and upper.value == lower.value + lower.width:
            return self.slice(lower.args[0], lower.value, lower.width + upper.width)
        return None

    def _ite(self, condition: int, if_true: int, if_false: int) -> int | None:
        if (value := self.value(condition)) is not None or if_true == if_false:
            return if_true if value else if_false
        if negated := self._operands(condition, "not"):
            return self.apply("ite", *negated, if_false, if_true)
        for changed, array in ((if_true, if_false), (if_false, if_true)):
            write = self._operands(changed, "write")
            if write and write[0] == array and not self.nodes[write[2]].address:
                enable = condition if changed == if_true else self.apply("not", condition)
                return self.write(array, write[1], write[2], self.mask_if(enable, write[3]))
        return None

    def _read(self, array: int, address: int) -> int | None:
        given = array
        if (fixed := self.value(address)) is not None:
            array = self._shortcuts.last_write(array, fixed)
        if write := self._operands(array, "write"):
            mask = self.value(write[3]) or 0
            if write[1] == address and mask.bit_count() == self.nodes[array].width:
                return write[2]
        return None if array == given else self.read(array, address)
