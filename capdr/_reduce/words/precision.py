"""How much of a model's arrays reaches the gates."""

from collections import Counter
from dataclasses import dataclass

from capdr._reduce.words.prophecy import Prophecy
from capdr._tuning import words as tuned
from witness.words.model import WordModel, claims, influence
from witness.words.sorts import Sort, element_of

Path = tuple[int, ...]
"""The addresses that lead to a word: one, or in an array of arrays several."""


@dataclass(frozen=True)
class Precision:
    """Nodes are those of the rewritten model."""

    whole: frozenset[Sort] = frozenset()
    """Arrays of these sorts get a state for each cell. Other reads may return anything."""
    tracked: tuple[tuple[int, Path], ...] = ()
    """An array state and addresses that read only states. The cell there is a state too."""
    prophecies: tuple[Prophecy, ...] = ()
    """Their guesses follow the model's nodes, and can be tracked."""
    sparse: bool = False
    """Whether even a small array gets a few prophecies before it becomes whole."""


def small_sorts(model: WordModel) -> frozenset[Sort]:
    """The arrays that are cheap enough to blast."""
    nodes, operations = model.nodes, Counter[Sort]()
    rows = set()
    for node in (nodes[position] for position in influence(model, claims(model))):
        if node.address:
            rows.add(element_of(node.sort))
        array = node if node.address or not node.args else nodes[node.args[0]]
        if 0 < array.address <= tuned.MOST_ADDRESS_BITS:
            fixed = node.op in ("read", "write") and nodes[node.args[1]].op == "const"
            operations[array.sort] += 1 if fixed else tuned.CELLS_PER_COPY
    return frozenset(
        (width, address)
        for (width, address), count in operations.items()
        if (width, address) not in rows
        and width << address <= tuned.MOST_ARRAY_BITS
        and count << address <= tuned.MOST_CELL_OPERATIONS * tuned.CELLS_PER_COPY
    )


def usual(model: WordModel) -> Precision:
    sorts = small_sorts(model)
    return Precision(
        frozenset(sort for sort in sorts if sort[0] << sort[1] <= tuned.USUAL_ARRAY_BITS)
    )
