"""How much of a model's arrays reaches the gates."""

from collections import Counter
from dataclasses import dataclass

from witness.words.model import WordModel, claims, influence
from witness.words.sorts import Sort

_MOST_ADDRESS_BITS = 12
_MOST_ARRAY_BITS = 1 << 17
_USUAL_ARRAY_BITS = 1 << 12
_MOST_CELL_OPERATIONS = 1 << 18
_CELLS_PER_COPY = 128  # With a constant address, an operation only copies the other cells.


@dataclass(frozen=True)
class Precision:
    """Nodes are those of the rewritten model."""

    whole: frozenset[Sort] = frozenset()
    """Arrays of these sorts get a state for each cell. Other reads may return anything."""
    tracked: tuple[tuple[int, int], ...] = ()
    """An array state and an address that reads only states. The cell there is a state too."""


def small_sorts(model: WordModel) -> frozenset[Sort]:
    """The arrays that are cheap enough to blast."""
    nodes, operations = model.nodes, Counter[Sort]()
    for node in (nodes[position] for position in influence(model, claims(model))):
        array = node if node.address or not node.args else nodes[node.args[0]]
        if 0 < array.address <= _MOST_ADDRESS_BITS:
            fixed = node.op in ("read", "write") and nodes[node.args[1]].op == "const"
            operations[array.sort] += 1 if fixed else _CELLS_PER_COPY
    return frozenset(
        (width, address)
        for (width, address), count in operations.items()
        if width << address <= _MOST_ARRAY_BITS
        and count << address <= _MOST_CELL_OPERATIONS * _CELLS_PER_COPY
    )


def usual(model: WordModel) -> Precision:
    """Preprocessing the cells of a larger array costs seconds, and most proofs need none."""
    sorts = small_sorts(model)
    return Precision(frozenset(sort for sort in sorts if sort[0] << sort[1] <= _USUAL_ARRAY_BITS))
