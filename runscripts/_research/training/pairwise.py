"""Fits weights to the continuations with the L2-regularised pairwise logistic loss."""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations

from sklearn.linear_model import LogisticRegression

from capdr.internals import FEATURES, Weights
from runscripts._research.training.continuations import Event

_INVERSE_REGULARISATION = 0.1
_FAILURE_FACTOR = 2


def preferences(events: Sequence[Event], point: str) -> Iterator[list[float]]:
    """For each pair within an event, the cheaper proposal's features less the other's."""
    costs = [cost for _, outcomes in events for _, cost in outcomes if cost is not None]
    penalty = _FAILURE_FACTOR * max(costs, default=0) + 1
    for kind, outcomes in events:
        labelled = [(x, penalty if cost is None else cost) for x, cost in outcomes if kind == point]
        for (better, low), (worse, high) in permutations(labelled, 2):
            if low < high:
                yield [a - b for a, b in zip(better, worse, strict=True)]


def fit_pairwise(events: Sequence[Event]) -> Weights:
    """A choice point without a pair gets no weights, and so keeps the baseline's order."""
    weights = {}
    for point, names in FEATURES.items():
        if pairs := list(preferences(events, point)):
            # The library needs both classes; mirroring each pair leaves the loss as it is.
            mirrored = [[-value for value in pair] for pair in pairs]
            model = LogisticRegression(
                C=_INVERSE_REGULARISATION, fit_intercept=False, max_iter=1000
            )
            model.fit(pairs + mirrored, [1] * len(pairs) + [0] * len(pairs))
            scale = math.hypot(*model.coef_[0]) or 1
            weights[point] = {
                name: round(float(weight / scale), 4)
                for name, weight in zip(names, model.coef_[0], strict=True)
            }
    return weights
