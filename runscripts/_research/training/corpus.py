"""The models that training can learn from, and their split."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from capdr.internals import Objective, RankerChoice
from runscripts._common.errors import BenchError
from runscripts._common.records import Model
from runscripts._research.journal import Journal
from runscripts._research.training.cost import Bench, Cost, Form
from runscripts._research.training.identity import canonical_hash, family, stem
from witness import read_model

_LEAST_WORK = 1_000_000  # Less leaves a ranker no choices to speak of.
_LEAST_SHARE_OF_LIMIT = 0.02
_LEAST_SHARE_FOR_CHECKPOINT = 0.2
_WORK_LIMIT_FACTOR = 3
_MAX_GATES_PER_WORK = 0.0005  # Beyond this, preprocessing alone would outweigh the search.
_FAMILIES_FOR_SPLIT = 4
_SUFFIXES = {Form.FOLDED: "", Form.UNFOLDED: " unfolded"}
_TINY = 1e-9  # An objective that weighs only size can be 0.


@dataclass(frozen=True)
class Sample:
    name: str
    path: Path
    canonical: str
    baseline: Cost
    form: Form = Form.FOLDED

    def bench(self, objective: Objective) -> Bench:
        return Bench(self.path, objective, self.form)

    @property
    def model(self) -> str:
        return stem(self.path.name)

    @property
    def work_limit(self) -> int:
        return _WORK_LIMIT_FACTOR * self.baseline.work + 2 * _LEAST_WORK

    def run(self, bench: Bench, ranking: RankerChoice, seed: int) -> Cost | None:
        return bench.cost(ranking, seed, self.work_limit, self.baseline.checkpoint)

    def objective(self, cost: Cost | None) -> float:
        """A failure counts as a run that used up its limit."""
        failure = _WORK_LIMIT_FACTOR * self.baseline.objective
        return (min(cost.objective, failure) if cost else failure) + _TINY


def survey(
    models: dict[Model, Path], objective: Objective, work_limit: int, plain: bool, journal: Journal
) -> list[Sample]:
    """Those on which the baseline has a fair amount to do; each search once.

    The portfolio searches a model that folds in both forms, so that one makes two samples.
    """
    paths = {model.name: path for model, path in models.items()}
    samples: dict[tuple[str, Cost], Sample] = {}
    for form, suffix in ({Form.PAPER: ""} if plain else _SUFFIXES).items():
        jobs = {n: partial(_try, path, objective, work_limit, form) for n, path in paths.items()}
        for name, found in journal.complete(f"survey{suffix}", jobs).items():
            if found:
                sample = Sample(name + suffix, paths[name], found[0], Cost(*found[1]), form)
                samples.setdefault((sample.canonical, sample.baseline), sample)
    return [*samples.values()]


def _try(path: Path, objective: Objective, work_limit: int, form: Form) -> Any:
    model = read_model(path)
    if len(model.lefts) > _MAX_GATES_PER_WORK * work_limit:
        return None
    if not (cost := Bench(path, objective, form).explore(work_limit)):
        return None
    share = _LEAST_SHARE_FOR_CHECKPOINT if cost.checkpoint else _LEAST_SHARE_OF_LIMIT
    if cost.work < max(_LEAST_WORK, share * work_limit):
        return None
    return canonical_hash(model), cost


def balance(samples: Sequence[Sample]) -> list[float]:
    """Their weights. A family counts as the square root of its size."""
    sizes = Counter(family(sample.name) for sample in samples)
    return [sizes[family(sample.name)] ** -0.5 for sample in samples]


def split(samples: Sequence[Sample], count: int, seed: int) -> list[list[Sample]]:
    """Into at most that many folds of similar size. Families stay whole, if there are several."""
    many = len({family(sample.name) for sample in samples}) >= _FAMILIES_FOR_SPLIT
    groups: dict[str, list[Sample]] = {}
    for sample in samples:
        groups.setdefault(family(sample.name) if many else sample.model, []).append(sample)
    if len(groups) < 2:
        raise BenchError(
            f"only {len(groups)} of the models suit training: PDR must get somewhere within "
            "--seconds, but not at once"
        )
    folds: list[list[Sample]] = [[] for _ in range(min(count, len(groups)))]
    for name in sorted(groups, key=lambda key: hashlib.sha256(f"{seed} {key}".encode()).digest()):
        min(folds, key=len).extend(groups[name])
    return folds
