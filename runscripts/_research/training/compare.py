"""Measures rankers against the baseline."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean, geometric_mean

from capdr.internals import Objective, RankerChoice, Weights
from runscripts._research.journal import Journal
from runscripts._research.training.corpus import Sample
from runscripts._research.training.cost import Bench, Cost

_FAILURE_RATIO = 2.5
_TINY = 1e-9  # An objective that weighs only size can be 0.


@dataclass(frozen=True)
class Score:
    objective: float
    """The geometric mean of J over the baseline's, with a penalty for each failure."""
    literals: float | None
    """The same for the size of the proofs that both found."""
    failures: int


def compare(
    stage: str,
    candidates: Sequence[Weights],
    samples: Sequence[Sample],
    objective: Objective,
    seed: int,
    journal: Journal,
) -> list[Score]:
    jobs = {each.name: partial(_costs, each, candidates, objective, seed) for each in samples}
    rows = journal.complete(stage, jobs).values()
    columns = zip(*rows, strict=True)
    return [_score(samples, [cost and Cost(*cost) for cost in column]) for column in columns]


def _costs(
    sample: Sample, candidates: Sequence[Weights], objective: Objective, seed: int
) -> list[Cost | None]:
    bench = Bench(sample.path, objective)
    return [
        bench.cost(RankerChoice.linear(weights), seed, sample.work_limit) for weights in candidates
    ]


def _score(samples: Sequence[Sample], costs: Sequence[Cost | None]) -> Score:
    pairs = [(cost, sample.baseline) for cost, sample in zip(costs, samples, strict=True)]
    ratios = [
        (cost.objective + _TINY) / (base.objective + _TINY) if cost else math.inf
        for cost, base in pairs
    ]
    objective = math.exp(fmean(math.log(min(ratio, _FAILURE_RATIO)) for ratio in ratios))
    sizes = [(cost.size + 1) / (base.size + 1) for cost, base in pairs if cost and cost.safe]
    literals = round(geometric_mean(sizes), 4) if sizes else None
    return Score(round(objective, 4), literals, costs.count(None))
