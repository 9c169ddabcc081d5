"""Guesses which states of a model without arrays are copies of each other.

Copies take the same rare values at the same moments of random runs, and their next values read the
same inputs. A wrong guess costs time, and nothing else.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import accumulate, islice, pairwise
from operator import or_
from random import Random

from capdr._kernel import latch_histories
from capdr._reduce.step import Context
from capdr._reduce.words.blasting import blast
from capdr._tuning import words as tuned
from witness import WordModel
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
    holders: dict[tuple[int, str], list[int]] = defaultdict(list)
    for state, column in _sample(model, context).items():
        counts, shared, total = Counter(column), defaultdict[int, float](float), 0.0
        [(usual, _)] = counts.most_common(1)
        for moment, value in enumerate(column):
            if value != usual:
                total += (surprise := math.log(len(column) / counts[value]))
                others = holders[moment, value]
                for other in others[-tuned.MOST_RIVAL_TWINS :]:
                    shared[other] += surprise
                others.append(state)
        yield from ((other, state, part / total) for other, part in shared.items())


def _sample(model: WordModel, context: Context) -> dict[int, list[str]]:
    """The values of each state, after the first step. Constraints may be broken."""
    circuit, random = blast(model, context).problem, Random(0)
    widths = [model.nodes[state].width for state in model.states]
    ends = [*accumulate(model.nodes[leaf].width for leaf in model.inputs)]
    single = [2 * end for start, end in pairwise([0, *ends]) if end - start == 1]
    columns: dict[int, list[str]] = {state: [] for state in model.states}
    for _ in range(tuned.SAMPLED_RUNS):
        context.charge(tuned.WORK_PER_SAMPLED_VARIABLE * circuit.variable_count)
        # An enable or a reset must stay on in some runs, and off in others.
        bias = {literal: random.choice((0.1, 0.5, 0.9)) for literal in single}
        inputs = [_draw(random, circuit.inputs, bias) for _ in range(tuned.STEPS_PER_SAMPLED_RUN)]
        histories = iter(latch_histories(circuit, _draw(random, circuit.latches, {}), inputs))
        for column, width in zip(columns.values(), widths, strict=True):
            column += islice(map("".join, zip(*islice(histories, width), strict=True)), 1, None)
    return columns


def _draw(random: Random, signals: range, bias: Mapping[int, float]) -> list[int]:
    return [literal for literal in signals if random.random() < bias.get(literal, 0.5)]


def _read_inputs(model: WordModel) -> dict[int, int]:
    """For each node, a number with a bit for each input that it reads within a step."""
    reads = {leaf: 1 << place for place, leaf in enumerate(model.inputs)}
    for position in cone(model.nodes, model.nexts.values(), reads):
        reads[position] = reduce(or_, map(reads.__getitem__, model.nodes[position].args), 0)
    return reads
