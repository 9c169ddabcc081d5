"""Gives each job a process and its turns, and lets the first certified answer win."""

import logging
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from capdr._reduce.counterexample import Counterexample
from capdr._reduce.stack import Stack
from capdr._reduce.words.answers import WordCounterexample
from capdr._run.certification import Certification, Offer, Win
from capdr._run.queue.dealer import Dealer
from capdr._run.queue.lane import Lane
from capdr._run.queue.turns import Solution, work_on
from capdr._run.replay.writer import Logs
from capdr._run.setup import Setup
from capdr._search.task import Answer
from capdr._system.supervisor import Supervisor
from capdr._system.worker import Failure, Question, Worker

_log = logging.getLogger(__name__)


class Race:
    def __init__(
        self,
        supervisor: Supervisor,
        setup: Setup,
        logs: Logs | None = None,
        work_limit: float = math.inf,
    ) -> None:
        """The work limit is for each core."""
        self._supervisor, self._setup, self._logs = supervisor, setup, logs
        self._work_limit = work_limit * setup.cores
        self._dealer = Dealer(setup, supervisor.megabytes)
        self._next_steps: dict[Worker, Callable[[Any], None]] = {}
        self._waiting: dict[Lane, Worker] = {}
        """The workers that have ended a turn."""
        self._busy: set[Lane] = set()
        """The lanes that have a turn, or whose answer is being certified."""
        self.win: Win | None = None
        """The best certified answer so far. It stands even if `run` is stopped."""
        self.last_loss = ""
        self.rejected = False

    @property
    def safe_steps(self) -> int:
        """In this many steps, no bad literal can rise, say the engines. That is not certified."""
        return self._dealer.safe_steps

    @property
    def bounded(self) -> bool:
        """Whether that goes beyond the greatest depth that the user asked for."""
        setup, depth = self._setup, self._setup.options.max_depth
        # Only BMC's steps say something about loops.
        applies = not setup.model.justice or setup.options.engine == "bmc"
        return depth is not None and self.safe_steps > depth and applies

    @property
    def exhausted(self) -> bool:
        return self._dealer.work >= self._work_limit

    def run(self) -> None:
        supervisor = self._supervisor
        supervisor.activity = self._dealer
        while self._deal():
            worker, message = supervisor.wait()
            then = (
                self._next_steps[worker]
                if isinstance(message, Question)
                else self._next_steps.pop(worker)
            )
            then(message)
        supervisor.dismiss_all()
        self._next_steps.clear()  # They refer to this race, which is a cycle.

    def follow(self, worker: Worker, then: Callable[[Any], None]) -> None:
        self._next_steps[worker] = then

    def cores_for_checking(self) -> int:
        """One core goes on searching, in case another answer is quicker to check."""
        searching = not self.win and len(self._dealer.lanes) > 1
        return self._setup.cores - searching - sum(w.vital for w in self._supervisor.workers)

    def accept(self, win: Win) -> None:
        self.win = win
        self._supervisor.dismiss_all()
        self._waiting.clear()

    def _deal(self) -> int:
        """Hands out turns while cores are free. Returns how many workers are not waiting."""
        workers = self._supervisor.workers
        while (active := len(workers) - len(self._waiting)) < self._setup.cores:
            if self.win or self.bounded or self.exhausted:
                break
            if not (lane := self._dealer.next_lane(self._busy)):
                break
            self._busy.add(lane)
            if worker := self._waiting.pop(lane, None):
                worker.reply(self._dealer.orders(lane))
            else:
                self._start(lane)
        return active

    def _start(self, lane: Lane) -> None:
        attempt = self._dealer.begin(lane)
        log = self._logs.open(lane, attempt.job) if self._logs else None
        work = partial(work_on, attempt.job, attempt.setup, attempt.terms, log)
        worker = self._supervisor.start(attempt.job.recipe.name, work)
        self.follow(worker, partial(self._on_message, lane, worker))

    def _on_message(
        self, lane: Lane, worker: Worker, message: Question | Solution | Failure
    ) -> None:
        if isinstance(message, Failure):
            self._waiting.pop(lane, None)
            if message.bounded:
                self._dealer.safe_steps = max(
                    self.safe_steps, 1 + (self._setup.options.max_depth or 0)
                )
            self._lose(lane, replace(message, cause=f"{worker.name} {message.cause}"))
        elif isinstance(message, Solution):
            self._on_solution(lane, message)
        elif orders := self._dealer.repeated_orders(lane):
            worker.reply(orders)
        else:
            self._dealer.note(lane, message.content)
            self._busy.remove(lane)
            self._waiting[lane] = worker

    def _on_solution(self, lane: Lane, solution: Solution) -> None:
        setup, dealer, job = self._setup, self._dealer, lane.job(())
        dealer.note(lane, solution.report)
        if (depth := setup.options.max_depth) is not None and _last_step(solution.answer) > depth:
            cause = f"{job.recipe.name} found only a counterexample beyond depth {depth}"
            self._lose(lane, Failure(cause, gave_up=True))
            return
        stages = solution.whole_stages(setup.shared)
        stack = Stack(setup.model, job.plan, dealer.batches[: solution.batches], stages)
        work, seconds = solution.report.status.work, self._supervisor.elapsed()
        offer = Offer(job, stack, solution.answer, work, seconds, solution.logged)
        refuse = partial(self._on_refusal, lane)
        Certification(self._supervisor, self, setup, offer, refuse).export()

    def _on_refusal(self, lane: Lane, cause: str, rejected: bool) -> None:
        self.rejected |= rejected
        self._supervisor.activity = self._dealer
        self._lose(lane, Failure(cause))

    def _lose(self, lane: Lane, loss: Failure) -> None:
        self._busy.discard(lane)
        lane.end(loss)
        if loss.stalled:
            return
        self.last_loss = loss.cause
        if not loss.gave_up and any(each.is_open for each in self._dealer.lanes):
            _log.warning(
                "%s; %s", loss.cause, "it starts again" if lane.attempt else "the others go on"
            )


def _last_step(answer: Answer) -> int:
    """That in which a bad literal rises, or else 0."""
    if not isinstance(answer, Counterexample | WordCounterexample) or answer.loop is not None:
        return 0
    return len(answer.inputs if isinstance(answer, Counterexample) else answer.trace.frames) - 1
