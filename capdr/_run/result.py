"""What a run returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from capdr._options import Objective, Options
from capdr._run.portfolio.race import Win
from capdr._version import __version__
from witness import Circuit, Trace
from witness.text import Cursor
from witness.trace import parse_trace

STATISTICS_FORMAT = 1
_DIGITS = 4

Statistics = Mapping[str, str | int | float | None]


@dataclass(frozen=True, kw_only=True)
class Result:
    verdict: Literal["sat", "unsat", "unknown"]
    statistics: Statistics
    model: Circuit | None = None
    """The circuit that the certificate refers to, unless the run ended before it was read."""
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

    def trace(self) -> list[dict[str, bool]]:
        """For each step of the counterexample, the inputs, latches and outputs by name."""
        from capdr._explain.steps import named_steps

        return named_steps(*self._counterexample())

    def failure(self) -> str:
        """One line that names the failing property and its step, or the steps of its loop."""
        from capdr._explain.steps import describe_failure

        return describe_failure(*self._counterexample())

    def waveform(self) -> str:
        """The counterexample as VCD."""
        from capdr._explain.waveform import format_waveform

        return format_waveform(*self._counterexample())

    def clauses(self) -> list[str]:
        """The invariant by signal names, one line for each definition and clause."""
        from capdr._explain.clauses import named_clauses

        if self.model is None or self.invariant is None:
            raise ValueError("there is no invariant: that needs unsat and Options(invariant=True)")
        return named_clauses(self.model, self.invariant)

    def _counterexample(self) -> tuple[Circuit, Trace]:
        if self.verdict != "sat" or self.model is None or self.certificate is None:
            raise ValueError(f"the verdict is {self.verdict}, so there is no counterexample")
        return self.model, parse_trace(Cursor(self.certificate, "the trace"))


def certified(model: Circuit, win: Win, options: Options, ranker: str) -> Result:
    certificate, solve_seconds = win.certificate, win.search_seconds + win.export_seconds
    cost = Objective(*options.objective).cost(solve_seconds, certificate.size, win.check_seconds)
    statistics = {
        **_statistics(options, ranker, solve_seconds),
        "result": certificate.verdict,
        "engine": win.authored.author.name,
        "minimize": options.minimize if certificate.minimized else "none",
        "minimize_seconds": round(win.export_seconds, _DIGITS) if certificate.minimized else 0.0,
        "cut_short": certificate.minimized is not None and certificate.minimized.halt < math.inf,
        "check_seconds": round(win.check_seconds, _DIGITS),
        "work": win.authored.work,
        "clauses": certificate.clauses,
        "literals": None if certificate.clauses is None else certificate.size,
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


def _statistics(options: Options, ranker: str, solve_seconds: float) -> Statistics:
    absent = "engine minimize minimize_seconds cut_short check_seconds work clauses literals size"
    return {
        "format": STATISTICS_FORMAT,
        "version": __version__,
        "result": "unknown",
        "reason": None,
        "ranker": ranker,
        "seed": options.seed,
        "jobs": options.jobs,
        "solve_seconds": round(solve_seconds, _DIGITS),
        **dict.fromkeys([*absent.split(), "certificate_bytes", "objective"]),
    }
