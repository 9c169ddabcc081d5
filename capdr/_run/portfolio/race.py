"""Starts the workers, has each certificate checked, and lets the first certified one win.

An answer passes through three processes: the search, the export and the checker. So nothing that
an engine or the minimiser does to its memory can reach the checker.
"""

import logging
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, get_args

from capdr._certify.certificate import Certificate, is_minimizable, make_certificate, objection
from capdr._certify.minimize.budget import Budget
from capdr._run.portfolio.pool import LemmaPool
from capdr._run.portfolio.schedule import Shares, schedule
from capdr._run.portfolio.searcher import AuthoredAnswer, search
from capdr._run.replay.writer import Logs
from capdr._run.setup import Setup
from capdr._search.configurations import Pool
from capdr._system.progress import Progress
from capdr._system.supervisor import Supervisor
from capdr._system.worker import Failure, Worker

_CHECK_TIME_MARGIN = 2

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Win:
    """An answer that the checker has accepted."""

    authored: AuthoredAnswer
    certificate: Certificate
    search_seconds: float
    export_seconds: float
    """Minimisation included."""
    check_seconds: float


@dataclass(frozen=True)
class _Offer:
    shares: Shares
    authored: AuthoredAnswer
    search_seconds: float
    minimize: bool = False


class Race:
    def __init__(
        self,
        supervisor: Supervisor,
        setup: Setup,
        logs: Logs | None = None,
        work_limit: float = math.inf,
    ) -> None:
        """The work limit applies to each worker."""
        self._supervisor = supervisor
        self._setup = setup
        self._schedule = schedule(setup.options, setup.reduction)
        engines = [engine for shares in self._schedule for engine in shares]
        self._progress = Progress([engine.name for engine in engines])
        pools = {
            pool: LemmaPool([engine.name for engine in engines if engine.trades == pool])
            for pool in get_args(Pool)
        }
        self._search = partial(
            search, progress=self._progress, pools=pools, logs=logs, work_limit=work_limit
        )
        self._next_steps: dict[Worker, Callable[[Any], None]] = {}
        self.win: Win | None = None
        """The best certified answer so far. It stands even if `run` is stopped."""
        self.last_loss = Failure("")
        self.rejected = False
        self.exhausted = False
        """Whether a worker reached the work limit."""

    def run(self) -> None:
        self._supervisor.activity = self._progress
        for shares in self._schedule:
            self._start_search(shares)
        while self._supervisor.workers:
            worker, outcome = self._supervisor.wait()
            self._next_steps.pop(worker)(outcome)

    def _start(self, name: str, job: Callable[[], object], then: Callable[[Any], None]) -> None:
        """A step that certifies an answer, which matters more than any search."""
        self._next_steps[self._supervisor.start(name, job, vital=True)] = then

    def _start_search(self, shares: Shares) -> None:
        name = "+".join(configuration.name for configuration in shares)
        job = partial(self._search, self._setup, shares)
        worker = self._supervisor.start(name, job)
        self._next_steps[worker] = partial(self._on_search_end, name, shares)

    def _on_search_end(self, name: str, shares: Shares, outcome: AuthoredAnswer | Failure) -> None:
        if isinstance(outcome, Failure):
            self._lose(replace(outcome, cause=f"{name} {outcome.cause}"))
            return
        # Under a time limit, the answer is made safe before any time goes into minimising it.
        at_once = self._can_minimize(outcome) and self._setup.options.time_limit is None
        self._start_certificate(
            _Offer(shares, outcome, self._supervisor.elapsed(), minimize=at_once)
        )

    def _can_minimize(self, authored: AuthoredAnswer) -> bool:
        return self._setup.options.minimize != "none" and is_minimizable(authored.answer)

    def _start_certificate(self, offer: _Offer, deadline: float = math.inf) -> None:
        budget = None
        if offer.minimize:
            budget = Budget.after_search(self._setup.options.minimize, offer.authored.work)
            budget.deadline = deadline
        reduction, options = self._setup.reduction, self._setup.options
        job = partial(make_certificate, reduction, offer.authored.answer, options, budget)
        self._supervisor.activity = "minimising" if offer.minimize else "making the certificate"
        self._start(
            "the export", job, partial(self._on_certificate, offer, self._supervisor.elapsed())
        )

    def _on_certificate(
        self, offer: _Offer, start: float, certificate: Certificate | Failure
    ) -> None:
        if isinstance(certificate, Failure):
            self._drop(offer, f"the export {certificate.cause} on the answer of")
            return
        now = self._supervisor.elapsed()
        win = Win(offer.authored, certificate, offer.search_seconds, now - start, check_seconds=0)
        job = partial(objection, self._setup.model, certificate)
        self._supervisor.activity = "checking"
        self._start("the checker", job, partial(self._on_check_end, offer, win, now))

    def _on_check_end(
        self, offer: _Offer, win: Win, start: float, refusal: str | Failure | None
    ) -> None:
        if isinstance(refusal, Failure):
            self._drop(offer, f"the checker {refusal.cause} on the certificate of")
            return
        if refusal is not None:
            self.rejected = True
            self._drop(offer, "the checker rejected the certificate of", f": {refusal}")
            return
        self.win = win = replace(win, check_seconds=self._supervisor.elapsed() - start)
        self._supervisor.dismiss_all()
        self._next_steps.clear()  # They refer to this race, and would keep its pools alive.
        if (
            self._setup.options.time_limit
            and self._can_minimize(win.authored)
            and not offer.minimize
        ):
            reserve = _CHECK_TIME_MARGIN * (win.export_seconds + win.check_seconds)
            if (spare := self._supervisor.remaining() - reserve) > 0:
                self._start_certificate(replace(offer, minimize=True), time.monotonic() + spare)

    def _drop(self, offer: _Offer, what: str, why: str = "") -> None:
        author = offer.authored.author
        loss = f"{what} {author.name}{why}"
        if offer.minimize:
            _log.warning("%s; going back to the proof before minimisation", loss)
            if not self.win:
                self._start_certificate(replace(offer, minimize=False))
            return
        # The engines that shared the author's process start again without it.
        if others := {other: n for other, n in offer.shares.items() if other != author}:
            self._start_search(others)
        self._supervisor.activity = self._progress
        self._lose(Failure(loss))

    def _lose(self, loss: Failure) -> None:
        self.last_loss = loss
        self.exhausted |= loss.exhausted
        if self._supervisor.workers and not loss.exhausted:
            _log.warning("%s; the others go on", loss.cause)
