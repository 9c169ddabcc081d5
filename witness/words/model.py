"""The word-level model. A node is a position in its list, and reads only lower ones."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

LEAVES = ("input", "state")


class Node(NamedTuple):
    op: str
    """As in BTOR2, where every constant is a `const`."""
    width: int
    """Of an array: that of the words in it."""
    args: tuple[int, ...] = ()
    value: int = 0
    """A constant's value, a slice's lowest bit, or a number that tells leaves apart."""
    address: int = 0
    """The width of an array's index, and 0 for a bit-vector. See `Sort` for arrays of arrays."""

    @property
    def sort(self) -> tuple[int, int]:
        return self.width, self.address


@dataclass(frozen=True, kw_only=True, repr=False)
class WordModel:
    """A BTOR2 model. Its fields are not part of the stable interface, except for `name`."""

    nodes: Sequence[Node] = ()
    inputs: Sequence[int] = ()
    states: Sequence[int] = ()
    inits: Mapping[int, int] = field(default_factory=dict)
    """An array's may be one element, for every cell."""
    nexts: Mapping[int, int] = field(default_factory=dict)
    outputs: Sequence[int] = ()
    bads: Sequence[int] = ()
    constraints: Sequence[int] = ()
    fairness: Sequence[int] = ()
    justice: Sequence[Sequence[int]] = ()
    symbols: Mapping[tuple[str, int], str] = field(default_factory=dict)
    """Names by section letter and position, as in a Circuit. A node's is under "n"."""
    ids: Mapping[int, int] = field(default_factory=dict)
    """The node that each id of the file stands for."""
    name: str = "model"
    sha256: str = ""
    quirk: str | None = field(default=None, compare=False)
    """The first thing in the file that we read and the reference parser does not."""
    beyond_btorsim: str | None = field(default=None, compare=False)
    """The first node that btorsim refuses to simulate, or may get wrong."""

    def __repr__(self) -> str:
        sizes = f"{len(self.inputs)} inputs, {len(self.states)} states, {len(self.nodes)} nodes"
        return f"<WordModel {self.name!r}: {sizes}>"

    @property
    def properties(self) -> Sequence[int]:
        """The nodes that must never be 1."""
        return self.bads


def claims(model: WordModel) -> list[int]:
    """The nodes that a verdict is about. A loop must bring back every state that has a next."""
    recurring = [*model.fairness, *(node for group in model.justice for node in group)]
    return [*model.bads, *model.constraints, *([*recurring, *model.nexts] if model.justice else ())]


def cone(nodes: Sequence[Node], roots: Iterable[int], known: Container[int] = ()) -> list[int]:
    """What the roots read within one step, ascending. It ends before the known nodes."""
    found, stack = set(), list(roots)
    while stack:
        if (node := stack.pop()) not in found and node not in known:
            found.add(node)
            stack += nodes[node].args
    return sorted(found)


def influence(model: WordModel, roots: Iterable[int]) -> list[int]:
    """What the roots read in any step, ascending."""
    found, stack, nodes = set(), list(roots), model.nodes
    while stack:
        if (node := stack.pop()) not in found:
            found.add(node)
            stack += nodes[node].args or (model.inits.get(node, node), model.nexts.get(node, node))
    return sorted(found)


def state_functions(model: WordModel, nodes: Sequence[int]) -> list[int]:
    """Those of these nodes that read no input. They must be ascending, with all that they read."""
    found: dict[int, None] = {}
    for position in nodes:
        if (node := model.nodes[position]).op != "input" and all(n in found for n in node.args):
            found[position] = None
    return [*found]


def needs_at_start(model: WordModel, node: int) -> tuple[int, ...]:
    """What a node's value in the first step is computed from."""
    return (model.inits[node],) if node in model.inits else model.nodes[node].args
