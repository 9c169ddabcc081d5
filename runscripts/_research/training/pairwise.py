"""Fits weights to pairs of proposals with the paper's L2-regularised logistic loss."""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations

from capdr.internals import FEATURES, Weights
from runscripts._research.training.continuations import Event

_INVERSE_REGULARISATION = 25  # The pairs' weights add up to 1.
_FEWEST_PAIRS_FOR_FULL_WEIGHT = 50
_PAIRS_PER_FEATURE = 100
_FAILURE_FACTOR = 2

Pairs = dict[str, list[list[float]]]
"""By choice point: the features of the proposal to try first, less those of the other."""


def with_events(pairs: Pairs, events: Sequence[Event]) -> Pairs:
    return {point: [*pairs.get(point, []), *_preferences(events, point)] for point in FEATURES}


def _preferences(events: Sequence[Event], point: str) -> Iterator[list[float]]:
    costs = [cost for _, outcomes in events for _, cost in outcomes if cost is not None]
    penalty = _FAILURE_FACTOR * max(costs, default=0) + 1
    for kind, outcomes in events:
        labelled = [(x, penalty if cost is None else cost) for x, cost in outcomes if kind == point]
        for (better, low), (worse, high) in permutations(labelled, 2):
            if low < high:
                pair = [a - b for a, b in zip(better, worse, strict=True)]
                # The journal of an earlier version lacks the later features.
                yield pair + [0] * (len(FEATURES[point]) - len(pair))


def fit_pairwise(models: Sequence[Pairs], shares: Sequence[float]) -> Weights:
    """Each model counts by its share. A choice point with too few pairs gets no weights."""
    from sklearn.linear_model import LogisticRegression  # Not at the top, where each job would pay.

    weights = {}
    for point, names in FEATURES.items():
        pairs = [pair for model in models for pair in model[point]]
        if len(pairs) < _PAIRS_PER_FEATURE * len(names):
            continue
        counts = [
            share / max(_FEWEST_PAIRS_FOR_FULL_WEIGHT, len(model[point]))
            for model, share in zip(models, shares, strict=True)
            for _ in model[point]
        ]
        # The library needs both classes; mirroring each pair leaves the loss as it is.
        mirrored = [[-value for value in pair] for pair in pairs]
        fit = LogisticRegression(
            C=_INVERSE_REGULARISATION / sum(counts), fit_intercept=False, max_iter=1000
        ).fit(pairs + mirrored, [1] * len(pairs) + [0] * len(pairs), sample_weight=2 * counts)
        scale = math.hypot(*fit.coef_[0]) or 1
        weights[point] = {
            name: round(float(weight / scale), 4)
            for name, weight in zip(names, fit.coef_[0], strict=True)
        }
    return weights
