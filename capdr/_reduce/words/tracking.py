"""Decides what of the arrays should be more precise, once a run has read the impossible."""

from collections.abc import Callable, Sequence

from capdr._reduce.words.flatten import Cut
from capdr._reduce.words.precision import Precision, small_sorts
from capdr._reduce.words.prophecy import Prophecy, foretold
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.model import LEAVES, claims, cone, influence


def refined(
    source: WordModel,
    precision: Precision,
    wrong: Sequence[tuple[int, Cut]],
    value: Callable[[int, int], int],
    steps: int,
) -> Precision:
    """Takes the cuts that cannot all be right, ordered by their steps, and the run's values."""
    model, guesses = foretold(source, precision.prophecies)
    whole, tracked, small = set(precision.whole), [*precision.tracked], small_sorts(model)
    prophecies = [*precision.prophecies]
    for array, (step, cut) in {cut.array: (step, cut) for step, cut in wrong}.items():
        sort = model.nodes[array].sort
        is_trackable = bool(cut.path) and (array in model.nexts or array in model.inits)
        # A cell that follows a moving address forgets all at each move, so a few are enough.
        frozen_only = sort in small or len(tracked) >= tuned.MOST_CELLS_BEFORE_PROPHECY
        fitting = [
            [
                address
                for address in _addresses(model, model.nodes[index].width, frozen_only=frozen_only)
                if value(step, address) == value(step, index)
            ]
            for index in (cut.path if is_trackable else ())
        ]
        paths = [path for path in zip(*fitting, strict=False) if (array, path) not in tracked]
        can_guess = is_trackable and cut.addresses and not model.justice
        guesses_first = precision.sparse and len(prophecies) < tuned.MOST_GUESSES_FOR_SMALL_ARRAYS
        if paths:
            tracked.append((array, paths[0]))
        elif sort in small and not (can_guess and guesses_first):
            whole.add(sort)
        elif can_guess:
            wanted = [Prophecy(address, steps - 1 - step) for address in cut.addresses]
            prophecies = [*dict.fromkeys([*prophecies, *wanted])]
            guesses = foretold(source, prophecies)[1]
            cell = array, tuple([*guesses][prophecies.index(each)] for each in wanted)
            tracked += [cell] * (cell not in tracked)
    cells = tuple(cell for cell in tracked if model.nodes[cell[0]].sort not in whole)
    return Precision(frozenset(whole), cells, tuple(prophecies), precision.sparse)


def _addresses(model: WordModel, width: int, *, frozen_only: bool) -> list[int]:
    """Words that a tracked cell can follow. Those that never change come first."""
    nodes, used = model.nodes, influence(model, claims(model))
    states = {n for n in used if n in model.nexts and not nodes[n].address}
    accessed = {nodes[n].args[1] for n in used if nodes[n].op in ("read", "write")}
    ranked = []
    for word in sorted(n for n in states | accessed if nodes[n].sort == (width, 0)):
        leaves = [n for n in cone(nodes, [word]) if nodes[n].op in LEAVES]
        if states.issuperset(leaves):
            ranked.append((any(model.nexts[leaf] != leaf for leaf in leaves), not leaves, word))
    return [
        word
        for moves, constant, word in sorted(ranked)
        if not (frozen_only and (moves or constant))
    ]
