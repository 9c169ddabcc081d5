"""Has an answer made into a certificate and checked, and only then minimised and checked again.

The search, the export and the checker are separate processes. So nothing that an engine or the
minimiser does to its memory can reach the checker.
"""

import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter
from typing import Any, Protocol

from capdr._certify.certificate import Certificate, make_certificate, objection
from capdr._certify.lifting import base_depth, is_minimizable
from capdr._certify.minimize.budget import Budget
from capdr._certify.worth import may_shrink, smaller
from capdr._reduce.proof import Proof
from capdr._reduce.stack import Stack
from capdr._run.job import Job
from capdr._run.setup import Setup
from capdr._search.task import Answer
from capdr._system.supervisor import Supervisor
from capdr._system.worker import Failure, Worker
from capdr._tuning import certificates as tuned
from witness import Circuit

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Offer:
    """An answer that has yet to be certified."""

    job: Job
    stack: Stack
    answer: Answer
    work: int
    """The job's own."""
    search_seconds: float
    logged: bool
    """Whether the job's replay log has every event."""

    @property
    def is_divisible(self) -> bool:
        """Other proofs may hold hints for the checker, which help only those who see them all."""
        steps = (self.stack.plan[stage.position].step for stage in self.stack.stages)
        usual = all(step.routine or step.takes is Circuit for step in steps)
        return usual and isinstance(self.answer, Proof) and not self.answer.in_gates

    @property
    def lemma_literals(self) -> int | None:
        """Those of the engine's own invariant, without what the steps add to it."""
        return self.answer.literal_count if isinstance(self.answer, Proof) else None


@dataclass(frozen=True)
class Win:
    """An answer that the checker has accepted."""

    offer: Offer
    certificate: Certificate
    export_seconds: float
    """Minimisation included."""
    check_seconds: float


class Host(Protocol):
    """The race that an offer belongs to."""

    def follow(self, worker: Worker, then: Callable[[Any], None]) -> None: ...
    def cores_for_checking(self) -> int: ...
    def accept(self, win: Win) -> None: ...


class Certification:
    def __init__(
        self,
        supervisor: Supervisor,
        host: Host,
        setup: Setup,
        offer: Offer,
        refuse: Callable[[str, bool], None],
    ) -> None:
        """`refuse` takes the cause, and whether that is a rejection by the checker."""
        self._supervisor, self._host, self._options = supervisor, host, setup.options
        self._minimizes = setup.shows_proof and setup.options.minimize != "none"
        self._offer, self._refuse = offer, refuse
        self._first: Win | None = None
        self._shares: dict[Worker, int] = {}

    def export(self, budgets: Sequence[Budget | None] = (None,)) -> None:
        """With several budgets, the smallest of their certificates goes on."""
        offer, start = self._offer, self._supervisor.elapsed()
        self._supervisor.activity = "minimising" if self._first else "making the certificate"
        outcomes: list[Certificate | Failure] = []

        def collect(outcome: Certificate | Failure) -> None:
            outcomes.append(outcome)
            if len(outcomes) == len(budgets):
                made = [each for each in outcomes if isinstance(each, Certificate)]
                self._on_certificate(start, min(made, key=attrgetter("size"), default=outcome))

        for budget in budgets:
            make = partial(make_certificate, offer.stack, offer.answer, self._options, budget)
            self._host.follow(self._supervisor.start("the export", make, vital=True), collect)

    def _on_certificate(self, start: float, certificate: Certificate | Failure) -> None:
        if isinstance(certificate, Failure):
            self._fail(f"the export {certificate.cause} on the answer of")
            return
        win = Win(self._offer, certificate, self._supervisor.elapsed() - start, check_seconds=0)
        if first := self._first:
            win = replace(win, export_seconds=first.export_seconds + win.export_seconds)
            kept = smaller(first.certificate, certificate, self._options.minimize)
            if kept is not certificate:
                self._host.accept(replace(win, certificate=kept, check_seconds=first.check_seconds))
                return
        shares = len(certificate.data) // tuned.LEAST_BYTES_PER_SHARE * self._offer.is_divisible
        self._check(win, max(1, min(shares, tuned.MOST_SHARES, self._host.cores_for_checking())))

    def _check(self, win: Win, count: int) -> None:
        self._supervisor.activity = "checking"
        then = partial(self._on_share, win, self._supervisor.elapsed())
        for share in range(count):
            check = partial(objection, self._offer.stack.model, win.certificate, (share, count))
            worker = self._supervisor.start("the checker", check, vital=True)
            self._shares[worker] = count
            self._host.follow(worker, partial(then, worker))

    def _on_share(
        self, win: Win, start: float, worker: Worker, refusal: str | Failure | None
    ) -> None:
        count = self._shares.pop(worker)
        if refusal is None:
            if not self._shares:
                self._on_acceptance(replace(win, check_seconds=self._supervisor.elapsed() - start))
            return
        while self._shares:
            self._supervisor.dismiss(self._shares.popitem()[0])
        if not isinstance(refusal, Failure):
            self._fail("the checker rejected the certificate of", f": {refusal}")
        elif count > 1:  # One process needs less memory.
            self._check(win, 1)
        else:
            self._fail(f"the checker {refusal.cause} on the certificate of")

    def _on_acceptance(self, win: Win) -> None:
        self._host.accept(win)
        offer, method = self._offer, self._options.minimize
        if self._first or not self._minimizes or not is_minimizable(offer.stack, offer.answer):
            return
        self._first = win
        reserve = tuned.CHECK_TIME_MARGIN * (win.export_seconds + win.check_seconds)
        spare = self._supervisor.remaining() - reserve
        budget = Budget.after_search(method, offer.work, self._options.objective)
        base = offer.stack.problem_at(base_depth(offer.stack))
        if spare > 0 and may_shrink(win.certificate, base, method, budget):
            budget.deadline = time.monotonic() + spare
            tries = self._host.cores_for_checking() if method == "reprove" else 1
            self.export([replace(budget, seed=offer.job.seed + n) for n in range(tries)])

    def _fail(self, what: str, why: str = "") -> None:
        loss = f"{what} {self._offer.job.recipe.name}{why}"
        if self._first:
            _log.warning("%s; going back to the proof before minimisation", loss)
        else:
            self._refuse(loss, bool(why))
