"""What a run returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from capdr._certify.certificate import Certificate
from capdr._options import Objective, Options
from capdr._read.selection import Property
from capdr._version import __version__
from witness import Circuit
from witness.models import Model
from witness.text import printable

if TYPE_CHECKING:
    from capdr._explain.runs import Run

STATISTICS_FORMAT = 1
_DIGITS = 4

Statistics = Mapping[str, str | int | float | None]


@dataclass(frozen=True, kw_only=True)
class Result:
    """A verdict, with the certificate that the checker has accepted for it."""

    verdict: Literal["sat", "unsat", "unknown"]
    """`sat` if a property fails, `unsat` if none can, and otherwise `unknown`."""
    statistics: Statistics
    """The object that `--stats` writes."""
    model: Model | None = None
    """What the certificate refers to, unless the run ended before it was read."""
    certificate: bytes | None = field(default=None, repr=False)
    """The trace or witness circuit that the checker accepted."""
    invariant: bytes | None = field(default=None, repr=False)
    """The checked DIMACS invariant of a safe model, if the options asked for it."""
    reason: str | None = None
    """Why the verdict is unknown."""
    rejected: bool = False
    """Whether it is unknown although an engine answered, because the checker refused the answer."""
    bounded: bool = False
    """Whether it is unknown because no trace exists within `max_depth`, which is not certified."""
    depth: int | None = None
    """If it is unknown, the step up to which nothing fails. That is not certified either."""
    subject: Property | None = None
    """The property that it is about, unless it is about all together."""
    dead_end: int | None = None
    """A step that a design's assumptions let no run reach, if a short search has found one."""

    def summary(self) -> str:
        """One line that says what has come out, and for an open property how far it holds."""
        is_cover = self.subject is not None and self.subject.kind == "cover"
        name = self.subject and printable(self.subject.name)
        if self.verdict == "sat":
            return self.failure()
        if self.verdict == "unsat":
            return f"{name or 'every property'} {'is unreachable' if is_cover else 'holds'}"
        if self.depth is None:
            return f"{name} is open: {self.reason}" if name else str(self.reason)
        claim = f"{name or 'every property'} {'is not reached' if is_cover else 'holds'}"
        return f"{self.reason}; " * (not self.bounded) + f"{claim} up to step {self.depth}"

    def trace(self) -> list[dict[str, Any]]:
        """For each step of the counterexample, the inputs, latches and outputs by name.

        A circuit's are booleans. A word-level model's are integers, and a cell is `memory[N]`.
        """
        return self._run().steps()

    def failure(self) -> str:
        """One line that names the failing property and its step, or the steps of its loop."""
        return self._run().failure()

    def waveform(self) -> str:
        """The counterexample as VCD."""
        return self._run().waveform()

    def testbench(self) -> str:
        """A design's counterexample as SystemVerilog, which makes it fail in a simulator."""
        return self._run().testbench()

    def hints(self) -> list[str]:
        """What a design's failure may be owed to: a black box, a cut, or the lack of a reset."""
        return self._run().hints()

    def clauses(self) -> list[str]:
        """The invariant by signal names, one line for each definition and clause."""
        from capdr._explain.clauses import named_clauses

        if not isinstance(self.model, Circuit) or self.invariant is None:
            raise ValueError("there is no invariant: that needs unsat and Options(invariant=True)")
        return named_clauses(self.model, self.invariant)

    def _run(self) -> "Run":
        from capdr._explain.runs import read_run

        if self.verdict != "sat" or self.model is None or self.certificate is None:
            raise ValueError(f"the verdict is {self.verdict}, so there is no counterexample")
        return read_run(self.model, self.certificate)


class Effort(NamedTuple):
    """What a certificate has taken."""

    engine: str
    work: int
    search_seconds: float
    export_seconds: float
    check_seconds: float
    lemma_literals: int | None = None


def certified(
    model: Model, certificate: Certificate, effort: Effort, options: Options, ranker: str
) -> Result:
    engine, work, search_seconds, export_seconds, check_seconds, lemma_literals = effort
    solve_seconds = search_seconds + export_seconds
    cost = Objective(*options.objective).cost(solve_seconds, certificate.size, check_seconds)
    statistics = {
        **_statistics(options, ranker, solve_seconds),
        "result": certificate.verdict,
        "engine": engine,
        "minimize": options.minimize if certificate.minimized else "none",
        "minimize_seconds": round(export_seconds, _DIGITS) if certificate.minimized else 0.0,
        "cut_short": certificate.minimized is not None and certificate.minimized.halt < math.inf,
        "check_seconds": round(check_seconds, _DIGITS),
        "work": work,
        "clauses": certificate.clauses,
        "literals": None if certificate.clauses is None else certificate.size,
        "lemma_literals": lemma_literals,
        "size": certificate.size,
        "certificate_bytes": len(certificate.data),
        "objective": round(cost, _DIGITS),
    }
    return Result(
        verdict=certificate.verdict,
        statistics=statistics,
        model=model,
        certificate=certificate.data,
        invariant=certificate.invariant,
    )


def unknown(reason: str, options: Options, ranker: str, seconds: float) -> Result:
    statistics = {**_statistics(options, ranker, seconds), "reason": reason}
    return Result(verdict="unknown", statistics=statistics, reason=reason)


def with_depth(result: Result, depth: int | None) -> Result:
    return replace(result, depth=depth, statistics={**result.statistics, "depth": depth})


def bounded(result: Result, max_depth: int) -> Result:
    reason = f"found no counterexample up to depth {max_depth}"
    statistics = {**result.statistics, "reason": reason}
    return with_depth(
        replace(result, reason=reason, statistics=statistics, bounded=True), max_depth
    )


def _statistics(options: Options, ranker: str, solve_seconds: float) -> Statistics:
    absent = "engine minimize minimize_seconds cut_short check_seconds work clauses literals size"
    return {
        "format": STATISTICS_FORMAT,
        "version": __version__,
        "result": "unknown",
        "reason": None,
        "depth": None,
        "ranker": ranker,
        "seed": options.seed,
        "jobs": options.jobs,
        "solve_seconds": round(solve_seconds, _DIGITS),
        **dict.fromkeys([*absent.split(), "lemma_literals", "certificate_bytes", "objective"]),
    }
