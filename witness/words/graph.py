"""Grows a list of nodes, none of them twice."""

from collections.abc import Sequence
from functools import reduce

from witness.words.model import LEAVES, Node, cone
from witness.words.sorts import element_of


class Graph:
    def __init__(self, nodes: Sequence[Node] = ()) -> None:
        """The given nodes keep their positions."""
        self.nodes = list(nodes)
        self._positions = {node: position for position, node in enumerate(nodes)}

    def add(self, node: Node) -> int:
        position = self._positions.setdefault(node, len(self.nodes))
        if position == len(self.nodes):
            self.nodes.append(node)
        return position

    def leaf(self, op: str, width: int, address: int = 0) -> int:
        return self.add(Node(op, width, (), len(self.nodes), address))

    def constant(self, width: int, value: int) -> int:
        return self.add(Node("const", width, (), value & (1 << width) - 1))

    def apply(self, op: str, *args: int) -> int:
        """An operator whose result has the sort of its last operand."""
        last = self.nodes[args[-1]]
        return self.add(Node(op, last.width, args, 0, last.address))

    def test(self, op: str, *args: int) -> int:
        return self.add(Node(op, 1, args))

    def slice(self, word: int, low: int, width: int = 1) -> int:
        if width == self.nodes[word].width:
            return word
        return self.add(Node("slice", width, (word,), low))

    def read(self, array: int, address: int) -> int:
        width, inner = element_of(self.nodes[array].sort)
        return self.add(Node("read", width, (array, address), 0, inner))

    def all_of(self, bits: Sequence[int]) -> int:
        if not bits:
            return self.constant(1, 1)
        return reduce(lambda left, right: self.apply("and", left, right), bits)

    def implies(self, premise: int, conclusion: int) -> int:
        return self.apply("or", self.apply("not", premise), conclusion)

    def copy(
        self, nodes: Sequence[Node], roots: Sequence[int], copies: dict[int, int]
    ) -> list[int]:
        """Builds nodes of any list here. `copies` must have their leaves, and gains the rest."""
        for position in cone(nodes, roots, copies):
            op, width, args, value, address = nodes[position]
            assert op not in LEAVES
            operands = tuple(map(copies.__getitem__, args))
            copies[position] = self.add(Node(op, width, operands, value, address))
        return [copies[root] for root in roots]
