"""Measures rankers against the baseline, on families that they have not met."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random
from statistics import fmean, quantiles
from typing import NamedTuple

from capdr.internals import Objective, RankerChoice, Weights
from runscripts._research.journal import Journal
from runscripts._research.training.corpus import Sample
from runscripts._research.training.cost import Cost
from runscripts._research.training.identity import family

_SEEDS = (1, 2, 3)  # The survey chose its models by their luck under seed 0.
_RESAMPLINGS = 1000

Runs = list[Cost | None]
"""Of one ranker on one model, by seed."""
Measure = Callable[[Sample, Cost | None], float | None]


class Ratio(NamedTuple):
    """A geometric mean, and its 95% interval from resampling the families."""

    mean: float
    low: float
    high: float

    def __str__(self) -> str:
        return f"{self.mean} ({self.low} to {self.high})"


@dataclass(frozen=True)
class Score:
    objective: Ratio
    work: Ratio
    literals: Ratio | None
    """Of the proofs that both found."""
    failures: int
    baseline_failures: int


def compare(
    stage: str,
    candidates: Mapping[str, Sequence[Weights]],
    folds: Sequence[Sequence[Sample]],
    objective: Objective,
    journal: Journal,
) -> dict[str, Score]:
    """A candidate has weights for each fold."""
    jobs = {}
    for number, fold in enumerate(folds):
        rankings = [RankerChoice.linear(weights[number]) for weights in candidates.values()]
        for sample in fold:
            jobs[sample.name] = partial(
                _runs, sample, [RankerChoice("baseline"), *rankings], objective
            )
    rows = journal.complete(stage, jobs).values()
    samples = [sample for fold in folds for sample in fold]
    baseline, *others = (
        [[cost and Cost(*cost) for cost in runs] for runs in column]
        for column in zip(*rows, strict=True)
    )
    return {n: _score(samples, runs, baseline) for n, runs in zip(candidates, others, strict=True)}


def _runs(sample: Sample, rankings: Sequence[RankerChoice], objective: Objective) -> list[Runs]:
    bench = sample.bench(objective)
    return [[sample.run(bench, ranking, seed) for seed in _SEEDS] for ranking in rankings]


def _score(samples: Sequence[Sample], own: Sequence[Runs], baseline: Sequence[Runs]) -> Score:
    def ratio(measure: Measure) -> Ratio | None:
        by_family: dict[str, list[float]] = {}
        for sample, *sides in zip(samples, own, baseline, strict=True):
            ours, theirs = ([measure(sample, cost) for cost in runs] for runs in sides)
            if logs := [math.log(a / b) for a, b in zip(ours, theirs, strict=True) if a and b]:
                by_family.setdefault(family(sample.name), []).append(fmean(logs))
        return resampled([*by_family.values()]) if by_family else None

    objective = ratio(Sample.objective)
    work = ratio(lambda sample, cost: 1 + (cost.work if cost else sample.work_limit))
    assert objective
    assert work
    literals = ratio(lambda _, cost: 1 + cost.size if cost and cost.safe else None)
    failures = (sum(runs.count(None) for runs in side) for side in (own, baseline))
    return Score(objective, work, literals, *failures)


def resampled(families: Sequence[Sequence[float]]) -> Ratio:
    """From the logarithm of each model's ratio."""

    def pooled(chosen: Sequence[Sequence[float]]) -> float:
        return round(math.exp(fmean(value for each in chosen for value in each)), 3)

    random = Random(0)
    means = [pooled(random.choices(families, k=len(families))) for _ in range(_RESAMPLINGS)]
    low, *_, high = quantiles(means, n=40)
    return Ratio(pooled(families), round(low, 3), round(high, 3))
