"""What a run returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from capdr._options import Objective, Options
from capdr._run.certification import Win
from capdr._version import __version__
from witness import Circuit
from witness.models import Model

if TYPE_CHECKING:
    from capdr._explain.runs import Run

STATISTICS_FORMAT = 1
_DIGITS = 4

Statistics = Mapping[str, str | int | float | None]


@dataclass(frozen=True, kw_only=True)
class Result:
    verdict: Literal["sat", "unsat", "unknown"]
    statistics: Statistics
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


def certified(model: Model, win: Win, options: Options, ranker: str) -> Result:
    certificate, solve_seconds = win.certificate, win.offer.search_seconds + win.export_seconds
    cost = Objective(*options.objective).cost(solve_seconds, certificate.size, win.check_seconds)
    statistics = {
        **_statistics(options, ranker, solve_seconds),
        "result": certificate.verdict,
        "engine": win.offer.job.recipe.name,
        "minimize": options.minimize if certificate.minimized else "none",
        "minimize_seconds": round(win.export_seconds, _DIGITS) if certificate.minimized else 0.0,
        "cut_short": certificate.minimized is not None and certificate.minimized.halt < math.inf,
        "check_seconds": round(win.check_seconds, _DIGITS),
        "work": win.offer.work,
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
