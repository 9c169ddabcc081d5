"""The single measurements. Each is a job for the journal."""

import hashlib
from collections.abc import Iterable, Iterator, Set
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path
from statistics import median
from typing import Any

from capdr import Options, Result, verify
from capdr.internals import (
    RECIPES,
    Budget,
    GaveUpError,
    Job,
    Line,
    Objective,
    Proof,
    RankerChoice,
    Setup,
    format_ranker,
    lift_to_base,
    limited,
    prepare,
    replay,
    run_job,
)
from runscripts._campaign.checker import check
from runscripts._common.errors import BenchError
from runscripts._common.records import Checker, Conditions, Limits
from runscripts._measure.request import scratch_folder
from witness import read_model
from witness.circuit import Clause
from witness.invariant import parse_invariant
from witness.text import Cursor

SEEDS = 10
_CHECK_TIME_FACTOR = 10
_CHECK_MEGABYTES = 7000

Row = dict[str, Any]


@dataclass(frozen=True)
class Variant:
    engine: str
    ranking: RankerChoice
    minimize: str
    time_limit: float
    objective: Objective
    seed: int = 0


@contextmanager
def _options(variant: Variant) -> Iterator[tuple[Options, Path]]:
    """And a scratch folder. The weights travel with the job, as a cluster may share no files."""
    with scratch_folder() as scratch:
        ranker: str | Path = variant.ranking.name
        if variant.ranking.weights is not None:
            (ranker := scratch.work / "ranker.json").write_text(
                format_ranker(variant.ranking.weights, {})
            )
        options = Options(
            jobs=1,
            seed=variant.seed,
            engine=variant.engine,
            ranker=ranker,
            minimize=variant.minimize,
            time_limit=variant.time_limit,
            objective=variant.objective,
        )
        yield options, scratch.work


def _digest(result: Result) -> str | None:
    return hashlib.sha256(result.certificate).hexdigest() if result.certificate else None


def solve(path: Path, variant: Variant, checker: Checker | None) -> Row:
    """The statistics, the certificate's hash and, given the checker, Certifaiger's seconds."""
    with _options(variant) as (options, folder):
        result = verify(path, options)
        row = {**result.statistics, "certificate": _digest(result), "certifaiger_seconds": None}
        if checker and result.verdict == "unsat" and result.certificate:
            (witness := folder / "witness.aig").write_bytes(result.certificate)
            limits = Limits(_CHECK_TIME_FACTOR * variant.time_limit, _CHECK_MEGABYTES, 1)
            outcome = check(
                Conditions(limits, limits, False, checker), "unsat", path, witness, folder
            )
            if not outcome.accepted and not outcome.measurement.exceeded:
                raise BenchError(f"{path}: Certifaiger rejects a witness that CAPDR accepted")
            row["certifaiger_seconds"] = outcome.measurement.seconds
    return row


def distance(first: Set[frozenset[int]], second: Set[frozenset[int]]) -> float:
    """Jaccard's."""
    return 1 - len(first & second) / len(first | second) if first or second else 0.0


def _canonical(clauses: Iterable[Clause]) -> Set[frozenset[int]]:
    return set(map(frozenset, clauses))


def instability(path: Path, variant: Variant, work_limit: float) -> float | None:
    """The median distance between the invariants of different seeds, if two find one."""
    model, invariants = read_model(path), []
    setup = Setup(model, prepare(model), Options(), variant.ranking)
    for seed in range(SEEDS):
        line = Line(limited(work_limit))
        try:
            stack, proof = run_job(Job(RECIPES[variant.engine], seed), setup, line)
        except GaveUpError:
            continue
        if isinstance(proof, Proof):
            budget = None
            if variant.minimize != "none":
                budget = Budget.after_search(variant.minimize, line.status.work)
            whole = lift_to_base(stack, proof, variant.minimize, budget)
            invariants.append(_canonical(whole.clauses))
    distances = [distance(*pair) for pair in combinations(invariants, 2)]
    return median(distances) if distances else None


def repeat(path: Path, variant: Variant) -> Row:
    """Solves the model again, now with a log and no time limit, and replays that."""
    with _options(variant) as (options, folder):
        log = folder / "log.gz"
        result = verify(path, replace(options, time_limit=None, invariant=True, replay_log=log))
        again = replay(read_model(path), log).certificate
    gap = 1.0
    if again and again.invariant and result.invariant:
        both = (parse_invariant(Cursor(text, "")) for text in (again.invariant, result.invariant))
        gap = distance(*(_canonical(invariant.clauses) for invariant in both))
    elif again and again.data == result.certificate:
        gap = 0
    return {"certificate": _digest(result), "distance": gap}
