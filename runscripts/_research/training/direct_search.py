"""Refines weights on the objective itself, by an evolution strategy with mirrored steps.

Two runs of one model differ so much that no single candidate can be judged at a fair price. So
every pair of runs tries a direction of its own, and a generation follows the mean of their slopes.
"""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from random import Random
from statistics import fmean

from capdr.internals import FEATURES, TRAITS, Objective, RankerChoice, Weights
from runscripts._research.journal import Journal
from runscripts._research.training.corpus import Sample, balance

_STEPS: Mapping[tuple[str, str], float] = {
    **{("cp1", name): 0.12 for name in FEATURES["cp1"] if name not in ("keeps_parent", "length")},
    ("cp1", "in_parent"): 0.5,
    **{("cp2", name): 0.5 for name in FEATURES["cp2"]},
    **{("cp3", name): 0.3 for name in FEATURES["cp3"]},
    **{(point, name): 0.4 for point in ("ctg", "effort", "decline") for name in FEATURES[point]},
    **{(point, f"constant*{trait}"): 0.35 for point in ("ctg", "effort") for trait in TRAITS},
}
_LEARNING_RATE = 5
_MODELS_PER_GENERATION = 72
_LARGEST_SLOPE = 0.7  # One lucky run must not decide a generation.
_AVERAGED_SHARE = 0.3


def combined(parts: Sequence[Weights], factor: float = 1) -> Weights:
    """Their sum, times the factor."""
    total: dict[str, dict[str, float]] = {}
    for part in parts:
        for point, weights in part.items():
            sums = total.setdefault(point, {})
            for name, weight in weights.items():
                sums[name] = sums.get(name, 0) + factor * weight
    return {point: {n: round(w, 3) for n, w in sums.items()} for point, sums in total.items()}


def mean(parts: Sequence[Weights]) -> Weights:
    return combined(parts, 1 / len(parts))


def _moved(centre: Weights, direction: Sequence[float]) -> Weights:
    change: dict[str, dict[str, float]] = {}
    for ((point, name), step), length in zip(_STEPS.items(), direction, strict=True):
        change.setdefault(point, {})[name] = step * length
    return combined([centre, change])


def _slopes(
    sample: Sample, trials: Sequence[tuple[Weights, list[int]]], objective: Objective, seed: int
) -> list[float]:
    """For each centre and direction, how fast the logarithm of J rises that way."""
    bench = sample.bench(objective)

    def loss(weights: Weights) -> float:
        return math.log(sample.objective(sample.run(bench, RankerChoice.linear(weights), seed)))

    return [
        (loss(_moved(centre, way)) - loss(_moved(centre, [-sign for sign in way]))) / 2
        for centre, way in trials
    ]


def refine(
    starts: Sequence[Weights],
    folds: Sequence[Sequence[Sample]],
    objective: Objective,
    generations: int,
    seed: int,
    journal: Journal,
) -> list[Weights]:
    """One search for each fold, which it never meets. They share each model's preprocessing.

    A result is the mean of the last generations' centres, which is steadier than any one of them.
    """
    samples = [sample for fold in folds for sample in fold]
    history = [list(starts)]
    for generation in range(1, generations + 1):
        random, centres = Random(f"{seed} {generation}"), history[-1]
        drawn = {
            sample: {
                number: random.choices((-1, 1), k=len(_STEPS))
                for number, fold in enumerate(folds)
                if sample not in fold
            }
            for sample in _draw(samples, random)
        }
        jobs = {
            sample.name: partial(
                _slopes, sample, [(centres[n], w) for n, w in ways.items()], objective, generation
            )
            for sample, ways in drawn.items()
        }
        # A journal's slopes mean nothing for other directions, as an earlier version drew them.
        slopes = journal.complete(f"search {generation} in {len(_STEPS)} dimensions", jobs)
        descents: list[list[list[float]]] = [[] for _ in folds]
        for sample, ways in drawn.items():
            for (number, way), slope in zip(ways.items(), slopes[sample.name], strict=True):
                pace = -_LEARNING_RATE * max(-_LARGEST_SLOPE, min(_LARGEST_SLOPE, slope))
                descents[number].append([pace * sign for sign in way])
        history.append([*map(_descend, centres, descents)])
    last = history[-max(1, round(_AVERAGED_SHARE * generations)) :]
    return [*map(mean, zip(*last, strict=True))]


def _draw(samples: Sequence[Sample], random: Random) -> list[Sample]:
    """By their weights, without repeats. The longest is first, so that no core waits at the end."""
    delays = [random.expovariate(weight) for weight in balance(samples)]
    soonest = sorted(range(len(samples)), key=delays.__getitem__)[:_MODELS_PER_GENERATION]
    return sorted((samples[n] for n in soonest), key=lambda sample: -sample.baseline.work)


def _descend(centre: Weights, descents: Sequence[Sequence[float]]) -> Weights:
    """A small corpus takes shorter steps, as its means are noisier."""
    if not descents:
        return centre
    caution = math.sqrt(len(descents) / _MODELS_PER_GENERATION)
    return _moved(centre, [caution * fmean(each) for each in zip(*descents, strict=True)])
