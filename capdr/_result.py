"""What a run returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from capdr._certificate import Claim
from capdr._options import Options
from capdr._version import __version__

STATISTICS_FORMAT = 1
_SECONDS_PER_SIZE = 0.001  # The paper's β; its α and γ are 1.

Statistics = Mapping[str, str | int | float | None]


@dataclass(frozen=True, kw_only=True)
class Result:
    verdict: Literal["sat", "unsat", "unknown"]
    statistics: Statistics
    certificate: bytes | None = field(default=None, repr=False)
    """The trace or witness circuit that the checker accepted."""
    invariant: bytes | None = field(default=None, repr=False)
    """The checked DIMACS invariant of a safe model, if the options asked for it."""
    reason: str | None = None
    """Why the verdict is unknown."""
    rejected: bool = False
    """Whether it is unknown although an engine answered, because the checker refused the answer."""


def certified(
    claim: Claim, engine: str, options: Options, solve_seconds: float, check_seconds: float
) -> Result:
    statistics = {
        **_statistics(options, solve_seconds),
        "result": claim.verdict,
        "engine": engine,
        "check_seconds": round(check_seconds, 4),
        "clauses": claim.clauses,
        "literals": None if claim.clauses is None else claim.size,
        "certificate_bytes": len(claim.certificate),
        "objective": round(solve_seconds + _SECONDS_PER_SIZE * claim.size + check_seconds, 4),
    }
    return Result(
        verdict=claim.verdict,
        statistics=statistics,
        certificate=claim.certificate,
        invariant=claim.invariant,
    )


def unknown(reason: str, options: Options, seconds: float, *, rejected: bool = False) -> Result:
    statistics = {**_statistics(options, seconds), "reason": reason}
    return Result(verdict="unknown", statistics=statistics, reason=reason, rejected=rejected)


def _statistics(options: Options, solve_seconds: float) -> Statistics:
    absent = ("engine", "check_seconds", "clauses", "literals", "certificate_bytes", "objective")
    return {
        "format": STATISTICS_FORMAT,
        "version": __version__,
        "result": "unknown",
        "reason": None,
        "ranker": options.ranker,
        "seed": options.seed,
        "jobs": options.jobs,
        "solve_seconds": round(solve_seconds, 4),
        **dict.fromkeys(absent),
    }
