"""Guesses which states of a model without arrays are copies of each other.

Copies take the same rare values at the same moments of random runs, and their next values read the
same inputs. A wrong guess costs time, and nothing else.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from random import Random
from typing import cast

from capdr._reduce.step import Context
from capdr._reduce.words.recast import run_values
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.memory import Frame
from witness.words.model import cone


def guess_leaders(model: WordModel, context: Context) -> dict[int, int]:
    """For each follower, its leader. No state is in two pairs."""
    reads, scored = _read_inputs(model), []
    for first, second, agreement in _agreements(model, context):
        ours, theirs = reads[model.nexts[first]], reads[model.nexts[second]]
        # One copy may read many more, for its enable.
        unshared = min((ours & ~theirs).bit_count(), (theirs & ~ours).bit_count())
        if (score := agreement / (1 + unshared) ** 2) >= tuned.LEAST_SCORE_OF_TWINS:
            scored.append((-score, first, second))
    leaders, taken = {}, set[int]()
    for _, *pair in sorted(scored):
        if taken.isdisjoint(pair):
            # Their latch may start true or false unless both have an initial value.
            leader, follower = sorted(pair, key=lambda state: state not in model.inits)
            leaders[follower] = leader
            taken.update(pair)
    return leaders


def _agreements(model: WordModel, context: Context) -> Iterator[tuple[int, int, float]]:
    """The share of a state's surprising values that an earlier state has too."""
    holders: dict[tuple[int, int, int], list[int]] = defaultdict(list)
    for state, column in zip(model.nexts, _sample(model, context), strict=True):
        counts, shared, total = Counter(column), defaultdict[int, float](float), 0.0
        [(usual, _)] = counts.most_common(1)
        for moment, value in enumerate(column):
            if value != usual:
                total += (surprise := math.log(len(column) / counts[value]))
                others = holders[model.nodes[state].width, moment, value]
                for other in others[-tuned.MOST_RIVAL_TWINS :]:
                    shared[other] += surprise
                others.append(state)
        yield from ((other, state, part / total) for other, part in shared.items())


def _sample(model: WordModel, context: Context) -> Iterator[Sequence[int]]:
    """The values of each state, after the first step. Constraints may be broken."""
    random, rows = Random(0), []
    leaves = [(leaf, model.nodes[leaf].width) for leaf in (*model.inputs, *model.states)]
    for _ in range(tuned.SAMPLED_RUNS):
        # An enable or a reset must stay on in some runs, and off in others.
        bias = {leaf: random.choice((0.1, 0.5, 0.9)) for leaf, _ in leaves}
        frames: list[Frame] = [
            {
                leaf: random.getrandbits(width) if width > 1 else int(random.random() < bias[leaf])
                for leaf, width in (leaves[: len(model.inputs)] if step else leaves)
            }
            for step in range(tuned.STEPS_PER_SAMPLED_RUN)
        ]
        rows += [*run_values(model, frames, [*model.nexts], context)][1:]
    return cast(Iterator[Sequence[int]], zip(*rows, strict=True))


def _read_inputs(model: WordModel) -> dict[int, int]:
    """For each node, a number with a bit for each input that it reads within a step."""
    reads = {leaf: 1 << place for place, leaf in enumerate(model.inputs)}
    for position in cone(model.nodes, model.nexts.values(), reads):
        reads[position] = reduce(or_, map(reads.__getitem__, model.nodes[position].args), 0)
    return reads
