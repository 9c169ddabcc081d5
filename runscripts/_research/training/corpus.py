"""The models that training can learn from, and their split."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from capdr.internals import Objective, RankerChoice
from runscripts._common.errors import BenchError
from runscripts._common.records import Model
from runscripts._research.journal import Journal
from runscripts._research.training.cost import Bench, Cost
from runscripts._research.training.identity import canonical_hash, family, stem
from witness import read_model

_VALIDATION_SHARE = 0.25
_LEAST_WORK = 1_000_000  # Less leaves a ranker no choices to speak of.
_WORK_LIMIT_FACTOR = 3
_MAX_GATES_PER_WORK = 0.0005  # Beyond this, preprocessing alone would outweigh the search.


@dataclass(frozen=True)
class Sample:
    name: str
    path: Path
    canonical: str
    baseline: Cost

    @property
    def work_limit(self) -> int:
        return _WORK_LIMIT_FACTOR * self.baseline.work + 2 * _LEAST_WORK


def survey(
    models: dict[Model, Path], objective: Objective, work_limit: int, journal: Journal
) -> list[Sample]:
    """Those that the baseline solves within the limit, but not at once; each circuit once."""
    paths = {model.name: path for model, path in models.items()}
    jobs = {name: partial(_try, path, objective, work_limit) for name, path in paths.items()}
    samples: dict[str, Sample] = {}
    for name, found in journal.complete("survey", jobs).items():
        if found:
            canonical, cost = found
            samples.setdefault(canonical, Sample(name, paths[name], canonical, Cost(*cost)))
    return [*samples.values()]


def _try(path: Path, objective: Objective, work_limit: int) -> Any:
    model = read_model(path)
    if len(model.lefts) > _MAX_GATES_PER_WORK * work_limit:
        return None
    cost = Bench(path, objective).cost(RankerChoice("baseline"), 0, work_limit)
    return (canonical_hash(model), cost) if cost and cost.work >= _LEAST_WORK else None


def split(samples: Sequence[Sample], seed: int) -> tuple[list[Sample], list[Sample]]:
    """For fitting and for validation. Whole families go to one side, if there are several."""

    def shuffled(keys: set[str]) -> list[str]:
        return sorted(keys, key=lambda key: hashlib.sha256(f"{seed} {key}".encode()).digest())

    group = family if len({family(sample.name) for sample in samples}) > 3 else stem
    groups = shuffled({group(sample.name) for sample in samples})
    if len(groups) < 2:
        raise BenchError(
            f"only {len(groups)} of the models suit training: PDR must solve them within "
            "--seconds, but not at once"
        )
    held_out = set(groups[: max(1, round(_VALIDATION_SHARE * len(groups)))])
    return (
        [sample for sample in samples if group(sample.name) not in held_out],
        [sample for sample in samples if group(sample.name) in held_out],
    )
