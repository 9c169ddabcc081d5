"""Starts the workers, has each claim checked, and lets the first certified one win."""

import logging
from dataclasses import dataclass
from functools import partial

from capdr._certificate import Claim, make_claim
from capdr._options import Options
from capdr._portfolio.configurations import Configuration
from capdr._portfolio.schedule import Shares, schedule
from capdr._portfolio.turns import Turns
from capdr._preprocess.reduction import Reduction
from capdr._result import Result, certified, unknown
from capdr._supervisor import Supervisor
from capdr._worker import Failure, Worker
from certifaiger_compat import RejectedError, check_certificate
from witness import Circuit, InputError

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Offer:
    shares: Shares
    author: Configuration
    claim: Claim
    seconds: float


class Race:
    def __init__(
        self, supervisor: Supervisor, model: Circuit, reduction: Reduction, options: Options
    ) -> None:
        self._supervisor = supervisor
        self._model = model
        self._reduction = reduction
        self._options = options
        self._searching: dict[Worker, Shares] = {}
        self._checking: dict[Worker, _Offer] = {}
        self._last_loss = ""
        self.rejected = False

    def run(self) -> Result:
        supervisor = self._supervisor
        for shares in schedule(self._options):
            self._start_search(shares)
        while supervisor.workers:
            worker, outcome = supervisor.wait()
            if worker in self._searching:
                self._on_search_end(worker, outcome)
            elif result := self._on_check_end(worker, outcome):
                return result
        return unknown(self._last_loss, self._options, supervisor.elapsed(), rejected=self.rejected)

    def _start_search(self, shares: Shares) -> None:
        name = "+".join(configuration.name for configuration in shares)
        self._searching[self._supervisor.start(name, partial(self._search, shares))] = shares

    def _search(self, shares: Shares) -> tuple[Configuration, Claim] | Failure:
        outcome = Turns(shares, self._reduction.circuit, self._options).first_answer()
        if isinstance(outcome, Failure):
            return outcome
        author, answer = outcome
        return author, make_claim(self._model, self._reduction, answer, self._options)

    def _on_search_end(
        self, worker: Worker, outcome: tuple[Configuration, Claim] | Failure
    ) -> None:
        shares = self._searching.pop(worker)
        if isinstance(outcome, Failure):
            self._lose(f"{worker.name} {outcome.cause}")
            return
        author, claim = outcome
        # A process of its own, so that nothing an engine did to its memory can reach the checker.
        checker = self._supervisor.start("the checker", partial(_objection, self._model, claim))
        self._checking[checker] = _Offer(shares, author, claim, self._supervisor.elapsed())

    def _on_check_end(self, worker: Worker, objection: str | Failure | None) -> Result | None:
        offer = self._checking.pop(worker)
        name = offer.author.name
        if objection is None:
            check_seconds = self._supervisor.elapsed() - offer.seconds
            return certified(offer.claim, name, self._options, offer.seconds, check_seconds)
        if isinstance(objection, Failure):
            loss = f"the checker {objection.cause} on the certificate of {name}"
        else:
            self.rejected = True
            loss = f"the checker rejected the certificate of {name}: {objection}"
        # The engines that shared the author's process start again without it.
        if others := {other: n for other, n in offer.shares.items() if other != offer.author}:
            self._start_search(others)
        self._lose(loss)
        return None

    def _lose(self, loss: str) -> None:
        self._last_loss = loss
        if self._supervisor.workers:
            _log.warning("%s; the others go on", loss)


def _objection(model: Circuit, claim: Claim) -> str | None:
    try:
        for data in (claim.certificate, claim.invariant):
            if data is not None and check_certificate(model, data) != claim.verdict:
                return f"it does not show {claim.verdict}"
    except (RejectedError, InputError) as error:
        return str(error).partition("\n")[0]
    return None
