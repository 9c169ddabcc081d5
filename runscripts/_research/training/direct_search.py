"""Refines weights by CMA-ES on the objective itself."""

from collections.abc import Sequence
from random import Random
from statistics import fmean

import cma

from capdr.internals import FEATURES, Objective, Weights, vector
from runscripts._research.journal import Journal
from runscripts._research.training.compare import compare
from runscripts._research.training.corpus import Sample

LIKE_BASELINE: Weights = {
    "cp1": {"idleness": 1, "in_parent": -4, "keeps_parent": 8},
    "cp2": {"frame": -8, "depth": 1, "length": -0.05},
    "cp3": {"length": -1},
    "ctg": {"constant": 1},
}
"""Nearly the baseline's order, with weights small enough for other features to have a say."""

HINTS: Weights = {
    "cp1": {
        **dict.fromkeys(["deletion_rate", "flips", "lemma_length", "frames_behind"], 0.5),
        **dict.fromkeys(["core_rate", "push_rate", "readers", "distance"], -0.5),
        "occurrences": -0.8,
        "gates_to_bad": 1.5,
    },
    "ctg": {"deletion_rate": 1},
}
"""Changes to that order which paid on HWMCC'19. They spare the search many noisy generations."""

_NAMES = [(point, feature) for point, features in FEATURES.items() for feature in features]
_STEP = {"cp1": 0.5, "cp2": 0.5, "cp3": 0.3, "ctg": 0.6}
_LEARNING_RATE = 0.3  # Only large steps show through the noise; the centre takes small ones.
_MODELS_PER_GENERATION = 16
_AVERAGED_SHARE = 0.3


def _flat(weights: Weights) -> list[float]:
    return [weight for point in FEATURES for weight in vector(weights, point)]


def _named(flat: Sequence[float]) -> Weights:
    weights: dict[str, dict[str, float]] = {point: {} for point in FEATURES}
    for (point, feature), weight in zip(_NAMES, flat, strict=True):
        weights[point][feature] = round(float(weight), 3)
    return weights


def added(first: Weights, second: Weights) -> Weights:
    return _named([a + b for a, b in zip(_flat(first), _flat(second), strict=True)])


def refine(
    start: Weights,
    samples: Sequence[Sample],
    objective: Objective,
    generations: int,
    seed: int,
    journal: Journal,
) -> Weights:
    """Each generation meets other models and another seed, so no weights can fit one run's luck.

    The result is the mean of the last generations' centres, which is steadier than any one of them.
    """
    steps = [_STEP[point] for point, _ in _NAMES]
    # The library takes a seed of 0 to mean the clock. Noise would mislead its step-size rule.
    settings = {"seed": seed + 1, "CMA_stds": steps, "AdaptSigma": False, "verbose": -9}
    settings["CMA_cmean"] = _LEARNING_RATE
    strategy = cma.CMAEvolutionStrategy(_flat(start), 1.0, settings)
    random, centres = Random(seed), []
    for generation in range(1, generations + 1):
        points = strategy.ask()
        batch = random.sample(samples, min(_MODELS_PER_GENERATION, len(samples)))
        stage = f"generation {generation}"
        scores = compare(stage, [*map(_named, points)], batch, objective, generation, journal)
        strategy.tell(points, [score.objective for score in scores])
        centres.append(list(strategy.result.xfavorite))
    last = centres[-max(1, round(_AVERAGED_SHARE * generations)) :]
    return _named([*map(fmean, zip(*last, strict=True))])
