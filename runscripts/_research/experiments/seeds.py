"""The headline ratios over several seeds, with 95% intervals from resampling the models."""

import math
from collections.abc import Callable, Iterator
from statistics import fmean
from typing import NamedTuple

from runscripts._research.experiments.findings import (
    BASELINE,
    LEARNED,
    MINIMIZED,
    ORDERS_ONLY,
    REPROVED,
    Findings,
    ratio,
)
from runscripts._research.experiments.runs import Row
from runscripts._research.training.compare import resampled
from runscripts._research.training.cost import WORK_PER_SECOND

_Filter = Callable[[Row, Row], bool]


def _any(own: Row, other: Row) -> bool:
    return True


def _large(own: Row, other: Row) -> bool:
    return bool(other["literals"] > 1500)


def _slow(own: Row, other: Row) -> bool:
    return bool(max(own["work"], other["work"]) > WORK_PER_SECOND)


def is_sizeable(minimized: Row) -> bool:
    """Only such proofs are proved again. One that stayed as it was found would flatter that."""
    return bool(minimized["minimize"] == "inv-min" and minimized["literals"] > 100)


class _Comparison(NamedTuple):
    title: str
    variant: str
    against: str
    measure: str
    counts: _Filter = _any


_COMPARISONS = (
    _Comparison("Lemma literals", LEARNED, BASELINE, "lemma_literals"),
    _Comparison("Lemma literals, with orders only", ORDERS_ONLY, BASELINE, "lemma_literals"),
    _Comparison("All literals", LEARNED, BASELINE, "literals"),
    _Comparison(
        "All literals, where the baseline has over 1,500", LEARNED, BASELINE, "literals", _large
    ),
    _Comparison("Work", LEARNED, BASELINE, "work"),
    _Comparison("Work, where either takes over a second's", LEARNED, BASELINE, "work", _slow),
    _Comparison(
        "Literals of `reprove`, where `inv-min` leaves over 100", REPROVED, MINIMIZED, "literals"
    ),
    _Comparison("Time of those runs", REPROVED, MINIMIZED, "seconds"),
)


def seed_table(findings: Findings) -> Iterator[list[str]]:
    yield ["Ratio", "All", "Models", "Unseen families", "Models"]
    for comparison in _COMPARISONS:
        logs = _mean_logs(findings, comparison)
        unseen = [value for model, value in logs.items() if model in findings.unseen]
        yield [comparison.title, *_summary([*logs.values()]), *_summary(unseen)]


def proofs_by_seed(findings: Findings) -> str:
    def counts(variant: str) -> str:
        by_seed = findings.seeds[variant]
        return ", ".join(str(sum(r["result"] == "unsat" for r in s.values())) for s in by_seed)

    return f"By seed, `learned` finds {counts(LEARNED)} proofs, and `baseline` {counts(BASELINE)}."


def _mean_logs(findings: Findings, comparison: _Comparison) -> dict[str, float]:
    """For each model, over the seeds under which both sides prove it."""
    logs: dict[str, list[float]] = {}
    sides = findings.seeds[comparison.variant], findings.seeds[comparison.against]
    for own, other in zip(*sides, strict=True):
        for model in filter(other.__contains__, own):
            pair = own[model], other[model]
            if all(row["result"] == "unsat" for row in pair) and comparison.counts(*pair):
                logs.setdefault(model, []).append(math.log(ratio(pair, comparison.measure)))
    return {model: fmean(values) for model, values in logs.items()}


def _summary(logs: list[float]) -> list[str]:
    return [str(resampled([[value] for value in logs])) if logs else "-", str(len(logs))]
