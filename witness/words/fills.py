"""Spells a trace's arrays so that btorsim compares them rightly.

It takes two arrays for equal only if both or neither have a default, and the defaults agree.
"""

from collections import Counter
from collections.abc import Sequence

from witness.words.evaluation import simulate
from witness.words.memory import Frame, Memory, Value
from witness.words.model import WordModel
from witness.words.sorts import Sort


def _compared_sorts(model: WordModel) -> set[Sort]:
    """Of the arrays that are compared as a whole."""
    nodes = model.nodes
    operands = (nodes[node.args[0]] for node in nodes if node.op in ("eq", "neq"))
    return {operand.sort for operand in operands if operand.address}


def filled_and_compared(model: WordModel) -> set[Sort]:
    """The sorts in which a run may depend on the cells that it never reads."""
    sorts = (
        (model.nodes[state].sort, model.nodes[init].sort) for state, init in model.inits.items()
    )
    return {own for own, given in sorts if own != given} & _compared_sorts(model)


def compared_fills(model: WordModel, frames: Sequence[Frame]) -> dict[Sort, list[int]]:
    """For the compared arrays: the words that fill some of them in the run, if there are any."""
    nodes, sorts, fills = model.nodes, _compared_sorts(model), dict[Sort, list[int]]()
    states = [state for state in model.states if nodes[state].sort in sorts]
    starts = next(simulate(model, frames[:1], states)) if states else []
    for state, start in zip(states, starts, strict=True):
        is_filled = nodes[model.inits.get(state, state)].sort != nodes[state].sort
        for value in [start, *(frame.get(state) for frame in frames[1:])]:
            word = value.default if isinstance(value, Memory) else None
            if isinstance(word, int) and (word or is_filled):
                fills.setdefault(nodes[state].sort, []).append(word)
    return fills


def with_fitting_default(array: Value, fills: Sequence[int]) -> Value:
    """The same array. If half of its cells are listed, its default is the commonest fill."""
    if not isinstance(array, Memory) or array.address_width > (2 * len(array.cells)).bit_length():
        return array
    cells = {index: array.read(index) for index in range(1 << array.address_width)}
    counts = Counter(cells.values())
    return Memory(array.address_width, cells, max(fills, key=counts.__getitem__))
