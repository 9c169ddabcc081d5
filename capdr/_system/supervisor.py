"""Enforces the limits from outside, since a SAT call cannot always be interrupted from within."""

import logging
import math
import os
import select
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Self, TypeVar, cast

from capdr._system.cgroups import usable_memory
from capdr._system.memory import MEGABYTE, proportional_bytes, resident_bytes
from capdr._system.signals import StoppedError, uninterrupted
from capdr._system.worker import Failure, Question, Worker
from capdr._tuning import queue as tuned

LOGGER = logging.getLogger("capdr.progress")
_PROGRESS_SECONDS = 1.0
_MEMORY_POLL_SECONDS = 0.01
_MOST_BYTES_PER_SECOND = 10**10  # How fast all workers together might grow.

T = TypeVar("T")


class Supervisor:
    """Owns all workers of a run. None outlives the `with` block."""

    def __init__(self, time_limit: float | None = None, memory_limit: int | None = None) -> None:
        self._time_limit = time_limit
        machine = int(tuned.WATCHED_MEMORY * usable_memory()) // MEGABYTE
        self.megabytes = min(machine, memory_limit or machine)
        """For all processes together."""
        self._start = time.monotonic()
        self.workers: list[Worker] = []
        """Those that have not ended."""
        self._ended: list[Worker] = []
        self._repeats: Counter[Worker] = Counter()
        self.activity: object = ""
        """As text, what the progress line says besides time and memory."""
        self._progress_due = _PROGRESS_SECONDS
        self._memory_due = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.dismiss_all()

    def dismiss_all(self) -> None:
        with uninterrupted():
            for worker in [*self.workers]:
                self.dismiss(worker)
            self._reap()

    def dismiss(self, worker: Worker) -> None:
        with uninterrupted():
            worker.kill()
            self.workers.remove(worker)
            self._ended.append(worker)

    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def remaining(self) -> float:
        return math.inf if self._time_limit is None else self._time_limit - self.elapsed()

    def start(self, name: str, function: Callable[[], object], *, vital: bool = False) -> Worker:
        """A vital worker goes last when memory is short, and starts again if it is killed."""
        with _starting(name):
            self.workers.append(worker := Worker(name, function, vital))
        return worker

    def call(self, name: str, function: Callable[[], T]) -> T:
        """Runs a step that the run cannot do without. Precondition: no worker is running."""
        self.activity = name
        self.start(name, function, vital=True)
        if isinstance(result := self.wait()[1], Failure):
            raise StoppedError(f"{name} {result.cause}")
        return cast(T, result)

    def wait(self) -> tuple[Worker, Any]:
        """The next worker to ask or to end, with its Question, result or Failure."""
        while not (greedy := self._over_memory_limit()):
            self._show_progress()
            poller, by_line = select.poll(), {worker.fileno(): worker for worker in self.workers}
            for line in by_line:
                poller.register(line, select.POLLIN)
            for line, _ in poller.poll(1000 * self._patience()):
                if (worker := by_line[line]).receive():
                    if isinstance(message := worker.message(), Question):
                        # It goes to the back, so that no worker's questions crowd out another's.
                        self.workers.sort(key=lambda other: other is worker)
                        return worker, message
                    if not self._starts_again(worker, message):
                        self.dismiss(worker)
                        return worker, message
        self.dismiss(greedy)
        self._reap()
        cause = f"exceeded its share of the memory limit of {self.megabytes} MB"
        return greedy, Failure(cause, died=True)

    def _starts_again(self, worker: Worker, outcome: object) -> bool:
        if not (worker.vital and isinstance(outcome, Failure) and outcome.killed):
            return False
        self._repeats[worker] += 1
        if again := self._repeats[worker] < tuned.MOST_REPEATS:
            with _starting(worker.name):
                worker.launch()
        return again

    def _reap(self) -> None:
        with uninterrupted():
            while self._ended:
                self._ended.pop().reap()

    def _patience(self) -> float:
        if (remaining := self.remaining()) <= 0:
            raise StoppedError(f"the time limit of {self._time_limit:g} s is reached")
        return max(0, min(remaining, min(self._memory_due, self._progress_due) - self.elapsed()))

    def _show_progress(self) -> None:
        if (now := self.elapsed()) >= self._progress_due:
            self._progress_due = math.floor(now) + _PROGRESS_SECONDS
            self._reap()
            if LOGGER.isEnabledFor(logging.INFO):
                megabytes = sum(map(resident_bytes, self._pids())) // MEGABYTE
                LOGGER.info("%d s, %d MB: %s", now, megabytes, str(self.activity))

    def _pids(self) -> list[int]:
        return [os.getpid(), *(worker.pid for worker in self.workers)]

    def _over_memory_limit(self) -> Worker | None:
        """The largest worker, once all processes together are at the limit."""
        if (start := self.elapsed()) < self._memory_due:
            return None
        limit: float = self.megabytes * MEGABYTE
        if sum(not worker.vital for worker in self.workers) > 1:  # One of them can be spared.
            limit *= 1 - tuned.MEMORY_RESERVE
        for measure in (resident_bytes, proportional_bytes):
            if (room := limit - sum(map(measure, self._pids()))) >= 0:
                now = self.elapsed()
                pause = max(_MEMORY_POLL_SECONDS, room / _MOST_BYTES_PER_SECOND, now - start)
                self._memory_due = now + pause
                return None
        return max(self.workers, key=lambda worker: (not worker.vital, resident_bytes(worker.pid)))


@contextmanager
def _starting(name: str) -> Iterator[None]:
    try:
        with uninterrupted():
            yield
    except OSError as error:
        raise StoppedError(f"cannot start {name}: {error.strerror}") from None
