"""Decides which job has the next turn, and keeps what jobs share. It knows nothing of processes."""

import math
from collections import Counter
from collections.abc import Container
from dataclasses import replace

from capdr._reduce.facts import Batch
from capdr._reduce.stack import first_missing
from capdr._run.queue.lane import Attempt, Lane
from capdr._run.queue.schedule import schedule
from capdr._run.queue.tables.row import RIVALS
from capdr._run.queue.turns import Orders, Report, Terms
from capdr._run.setup import Setup
from capdr._tuning import queue as tuned
from capdr._tuning.steps import GROWTH_PER_LEVEL


class Dealer:
    def __init__(self, setup: Setup, megabytes: int) -> None:
        self._setup, self._megabytes = setup, megabytes
        rows = schedule(setup)
        self.lanes = [Lane(row, setup.options.seed + n, len(rows)) for n, row in enumerate(rows)]
        firsts = {lane.row.recipes.split()[0]: lane for lane in reversed(self.lanes)}
        self._rivals = [firsts.get(name) for name in RIVALS]
        self.batches: list[Batch] = [*setup.facts]
        self._levels = [len(self.batches)]
        self._now = 0.0
        """The clock of the lane that last got a turn. None falls far behind it."""
        self.work = 0
        self.safe_steps = 0
        members = Counter(lane.row.pool for lane in self.lanes if self._is_regular(lane))
        for lane in self.lanes:
            if lane.row.pool and self._is_regular(lane) and members[lane.row.pool] > 1:
                lane.lemmas = []

    def next_lane(self, busy: Container[Lane]) -> Lane | None:
        """The one that would be least ahead of its share after one more turn."""
        shared, levels = self._setup.shared, self._levels
        # A spare job may get no more turns, so nobody waits for it unless it is at work.
        working = (lane for lane in self.lanes if lane in busy or self._is_regular(lane))
        claimed = {first_missing(each.attempt.job.plan, shared) for each in working if each.attempt}
        claimed.discard(None)
        ready = [
            lane
            for lane in self.lanes
            if lane.is_open
            and lane not in busy
            and (
                lane.attempt
                or not claimed
                or first_missing(lane.job(levels).plan, shared) not in claimed
            )
        ]
        if not (regular := [*filter(self._is_regular, ready)]):
            # A spare job that has begun keeps its place, or each would start and none get far.
            return min(ready, key=lambda lane: not lane.attempt, default=None)
        turns = {lane: tuned.TURN / self._weight(lane) for lane in regular}
        for lane, turn in turns.items():
            lane.clock = max(lane.clock, self._now - turn)
        lane = min(regular, key=lambda lane: lane.clock + turns[lane] / 2)
        self._now = max(self._now, lane.clock)
        return lane

    def begin(self, lane: Lane) -> Attempt:
        """The lane's next job, or the same again if its process was killed."""
        if not lane.attempt:
            job, setup = lane.job(self._levels), self._setup
            unrolling = sum(
                other.is_open and self._is_regular(other) and other.job(()).recipe.unrolls
                for other in self.lanes
            )
            quota = tuned.UNROLLING_MEMORY * self._megabytes / max(1, unrolling)
            terms = Terms(
                self.batches[len(setup.facts) :],
                quota if job.recipe.unrolls else math.inf,
                alone=len(self.lanes) == 1,
                trades=lane.lemmas is not None,
            )
            known = replace(setup, shared=dict(setup.shared), encodings=dict(setup.encodings))
            lane.attempt = Attempt(job, known, terms, len(self.batches))
        return lane.attempt

    def repeated_orders(self, lane: Lane) -> Orders | None:
        """If the job is catching up with a killed process, what that was told after this turn."""
        attempt = lane.attempt
        assert attempt
        attempt.turn += 1
        if attempt.turn <= len(attempt.orders):
            return attempt.orders[attempt.turn - 1]
        if attempt.turn <= attempt.turns_noted:  # It was killed while it waited.
            return self.orders(lane)
        attempt.turns_noted = attempt.turn
        return None

    def note(self, lane: Lane, report: Report) -> None:
        assert lane.attempt
        setup, work = self._setup, report.status.work - lane.status.work
        in_steps = first_missing(lane.attempt.job.plan, setup.shared) is not None
        setup.shared.update(report.shared)
        setup.encodings.update(report.encodings)
        self.batches += report.batches
        for other in self.lanes if report.lemmas else ():
            if other is not lane and other.lemmas is not None and other.row.pool == lane.row.pool:
                other.lemmas.append(report.lemmas)
        lane.note(report.status, in_steps=in_steps)
        lane.clock += work / self._weight(lane)
        self.work += work
        self.safe_steps = max(self.safe_steps, report.status.safe_steps)
        level_end = tuned.FIRST_LEVEL * GROWTH_PER_LEVEL ** (len(self._levels) - 1)
        if self.work > setup.cores * level_end:
            self._levels.append(len(self.batches))

    def orders(self, lane: Lane) -> Orders:
        attempt = lane.attempt
        assert attempt
        job = attempt.job
        outgrown = len(job.plan) < len(replace(job, levels=self._levels).plan)
        attempt.stopping |= lane.has_stalled() or (
            outgrown and first_missing(job.plan, self._setup.shared) is None
        )
        orders = Orders(self.batches[attempt.batches_told :], lane.lemmas or (), attempt.stopping)
        attempt.batches_told = len(self.batches)
        if lane.lemmas is None:
            attempt.orders.append(orders)
        else:
            lane.lemmas = []
        return orders

    def _is_regular(self, lane: Lane) -> bool:
        doublings = max(0, len(self._levels) - tuned.FIRST_LEVEL_WITH_MORE_ROWS)
        return lane.row.cores <= self._setup.cores << doublings

    def _weight(self, lane: Lane) -> float:
        rivals, status = [e.status.depth if e else 0 for e in self._rivals], lane.status
        return lane.row.share * status.promise * lane.row.pace(status.depth, rivals)

    def __str__(self) -> str:
        return ", ".join(
            f"{attempt.job.recipe.name} depth {attempt.status.depth}"
            + (f" ({attempt.status.lemmas} lemmas)" if attempt.status.lemmas else "")
            for lane in self.lanes
            if (attempt := lane.attempt) and (attempt.status.depth or lane is self.lanes[0])
        )
