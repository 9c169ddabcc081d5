"""A job's side of the queue. A turn is counted in work, not in seconds, so that a run repeats."""

import os
import pickle
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from capdr._reduce.facts import Batch, Place
from capdr._reduce.stack import Shared, Stage
from capdr._reduce.step import Reduced
from capdr._run.job import Job, Line, Status, run_job
from capdr._run.replay.writer import EngineLog
from capdr._run.setup import Setup
from capdr._search.task import Answer, Lemma
from capdr._system.memory import MEGABYTE, resident_bytes
from capdr._system.work import GaveUpError, StalledError
from capdr._system.worker import ask_parent
from capdr._tuning import queue as tuned


@dataclass(frozen=True)
class Report:
    """What a job has made since its last one."""

    status: Status
    shared: Shared
    encodings: dict[Place, bytes]
    batches: Sequence[Batch]
    lemmas: bytes
    """Pickled, as the queue only passes them on."""


@dataclass(frozen=True)
class Orders:
    batches: Sequence[Batch] = ()
    lemmas: Sequence[bytes] = field(default_factory=list)
    stop: bool = False


@dataclass(frozen=True)
class Solution:
    report: Report
    answer: Answer
    stages: Sequence[tuple[int, Place | None, Reduced | None]]
    """Those that have a place are in a report."""
    batches: int
    """How many the job has taken."""
    logged: bool
    """Whether its replay log has every event."""

    def whole_stages(self, shared: Shared) -> list[Stage]:
        stages = []
        for position, place, own in self.stages:
            reduced = own if place is None else shared[place]
            assert reduced
            stages.append(Stage(position, place, reduced))
        return stages


@dataclass(frozen=True)
class Terms:
    """What a job starts with, besides what its setup shares."""

    batches: Sequence[Batch]
    megabytes: float
    """How much memory it may add to what it inherits."""
    alone: bool
    trades: bool


def work_on(job: Job, setup: Setup, terms: Terms, log: EngineLog | None) -> Solution:
    """Runs in a worker."""
    line = _Turns(setup, terms)
    if log:
        log.begin()
        line.record = log.record
    stack, answer = run_job(job, setup, line)
    stages = [(n, place, None if place else reduced) for n, place, reduced in stack.stages]
    return Solution(line.report(), answer, stages, len(stack.batches), bool(log and log.flush()))


class _Turns(Line):
    def __init__(self, setup: Setup, terms: Terms) -> None:
        super().__init__(self._count)
        self._setup, self._terms = setup, terms
        self.news += terms.batches
        self._turn_end, self._first_promise = tuned.TURN, self.status.promise
        self._inherited_bytes = resident_bytes(os.getpid())
        self._reported = len(setup.shared), len(setup.encodings)
        self._given: list[Lemma] = []
        self._received: list[bytes] = []
        self._stopping = False
        if not terms.alone:
            self.publish = self._end_turn
        if terms.trades:
            self.trade = self._trade

    def report(self, batches: Sequence[Batch] = ()) -> Report:
        shared, encodings = self._setup.shared, self._setup.encodings
        (steps, systems), self._reported = self._reported, (len(shared), len(encodings))
        lemmas, self._given = pickle.dumps(self._given) if self._given else b"", []
        return Report(
            self.status,
            dict(islice(shared.items(), steps, None)),
            dict(islice(encodings.items(), systems, None)),
            batches,
            lemmas,
        )

    def _count(self, work: int) -> None:
        # A job whose promise has collapsed should not use up the turn that it got before.
        collapsed = self.status.promise < tuned.COLLAPSE_OF_PROMISE * self._first_promise
        if self.status.work > self._turn_end or collapsed:
            grown = (resident_bytes(os.getpid()) - self._inherited_bytes) / MEGABYTE
            if grown > self._terms.megabytes:
                raise GaveUpError(f"reached its size limit of {self._terms.megabytes:.0f} MB")
            self._end_turn(None)

    def _end_turn(self, batch: Batch | None) -> None:
        orders: Orders = ask_parent(self.report([batch] if batch else []))
        self._turn_end, self._first_promise = self.status.work + tuned.TURN, self.status.promise
        self.news += orders.batches
        self._received += orders.lemmas
        if orders.stop and not self._stopping:
            self._stopping = True
            raise StalledError("has stalled")

    def _trade(self, lemmas: Sequence[Lemma]) -> list[Lemma]:
        self._given += lemmas
        received, self._received = self._received, []
        return [lemma for data in received for lemma in pickle.loads(data)]
