"""One row of a schedule at work. It runs job after job, and decides what follows when one ends."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from capdr._options import MAX_SEED
from capdr._run.job import Job, Status
from capdr._run.queue.tables.row import Row
from capdr._run.queue.turns import Orders, Terms
from capdr._run.setup import Setup
from capdr._search.recipes import RECIPES
from capdr._system.worker import Failure
from capdr._tuning import queue as tuned


@dataclass
class Attempt:
    """A job, with all that it has been told, so that it can repeat if its process is killed."""

    job: Job
    setup: Setup
    terms: Terms
    batches_told: int
    orders: list[Orders] = field(default_factory=list)
    """For each turn that it has ended. Those of a job that trades are too large to keep."""
    turn: int = 0
    """How many its present process has ended."""
    turns_noted: int = 0
    """How many any of its processes has."""
    deaths: list[int] = field(default_factory=list)
    """The turns in which earlier processes ended."""
    status: Status = field(default_factory=Status)
    last_advance: int = 0
    last_frame: int = 0
    """Both are its work at that time."""
    stopping: bool = False


class Lane:
    def __init__(self, row: Row, seed: int, seed_stride: int) -> None:
        self.row = row
        self._recipes = [RECIPES[name] for name in row.recipes.split()]
        self._seed, self._seed_stride = seed, seed_stride
        self._restarts = 0
        self.attempt: Attempt | None = None
        self.clock = 0.0
        """The work that it has had, divided by its share at the time."""
        self.lemmas: list[bytes] | None = None
        """While it trades, those that wait for it."""

    @property
    def is_open(self) -> bool:
        return bool(self._recipes)

    @property
    def status(self) -> Status:
        return self.attempt.status if self.attempt else Status()

    def job(self, levels: Sequence[int]) -> Job:
        """The one that runs, or else the next."""
        if self.attempt:
            return self.attempt.job
        return Job(self._recipes[0], self._seed % (MAX_SEED + 1), tuple(levels))

    def note(self, status: Status, *, in_steps: bool) -> None:
        attempt = self.attempt
        assert attempt
        if in_steps or status.advances != attempt.status.advances:
            attempt.last_advance = status.work
        if in_steps or status.depth != attempt.status.depth:
            attempt.last_frame = status.work
        attempt.status = replace(status)

    def has_stalled(self) -> bool:
        attempt, patience = self.attempt, self.row.patience
        assert attempt
        limits = (
            (attempt.last_advance, tuned.WORK_WITHOUT_LEMMA, tuned.PAST_WITHOUT_LEMMA),
            (attempt.last_frame, tuned.WORK_WITHOUT_FRAME, tuned.PAST_WITHOUT_FRAME),
        )
        return any(
            attempt.status.work - since > patience * max(least << self._restarts, factor * since)
            for since, least, factor in limits
        )

    def end(self, failure: Failure) -> None:
        attempt, self.lemmas = self.attempt, None
        assert attempt
        # Dying twice in the same turn is no accident.
        if failure.killed and attempt.turn not in attempt.deaths and not attempt.terms.trades:
            attempt.deaths.append(attempt.turn)
            if len(attempt.deaths) <= tuned.MOST_REPEATS:
                attempt.turn = 0
                return
        self.attempt, recipe = None, self._recipes.pop(0)
        self._seed += self._seed_stride
        had_a_fair_run = attempt.status.work > tuned.WORK_BEFORE_A_RETRY
        if failure.stalled or (failure.killed and attempt.terms.trades):
            self._recipes.append(recipe)
            self._restarts += 1
        elif failure.died and had_a_fair_run and not attempt.terms.alone and not recipe.unrolls:
            self._recipes.append(recipe)
