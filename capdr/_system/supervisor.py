"""Enforces the limits from outside, since a SAT call cannot always be interrupted from within."""

import logging
import math
import os
import select
import time
from collections.abc import Callable
from typing import Any, Self, TypeVar, cast

from capdr._system.memory import MEGABYTE, proportional_bytes, resident_bytes
from capdr._system.progress import LOGGER
from capdr._system.signals import StoppedError, uninterrupted
from capdr._system.worker import Failure, Worker

_MEMORY_POLL_SECONDS = 0.01
_PROGRESS_SECONDS = 1.0

T = TypeVar("T")


class Supervisor:
    """Owns all workers of a run. None outlives the `with` block."""

    def __init__(self, time_limit: float | None = None, memory_limit: int | None = None) -> None:
        self._time_limit = time_limit
        self._memory_limit = memory_limit
        self._start = time.monotonic()
        self._started: list[Worker] = []
        self.workers: list[Worker] = []
        """Those that have not ended."""
        self.activity: object = ""
        """As text, what the progress line says besides time and memory."""
        self._progress_due = _PROGRESS_SECONDS

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.dismiss_all()

    def dismiss_all(self) -> None:
        with uninterrupted():
            for worker in self._started:
                worker.kill()
            for worker in self._started:
                worker.reap()
            self._started.clear()
            self.workers.clear()

    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def remaining(self) -> float:
        return math.inf if self._time_limit is None else self._time_limit - self.elapsed()

    def start(self, name: str, function: Callable[[], object], *, vital: bool = False) -> Worker:
        """When memory is short, a vital worker goes last."""
        try:
            with uninterrupted():
                self._started.append(worker := Worker(name, function, vital))
        except OSError as error:
            raise StoppedError(f"cannot start {name}: {error.strerror}") from None
        self.workers.append(worker)
        return worker

    def call(self, name: str, function: Callable[[], T]) -> T:
        """Runs a step that the run cannot do without. Precondition: no worker is running."""
        self.activity = name
        self.start(name, function)
        if isinstance(result := self.wait()[1], Failure):
            raise StoppedError(f"{name} {result.cause}")
        return cast(T, result)

    def wait(self) -> tuple[Worker, Any]:
        """The next worker to end, and its result or Failure."""
        poller = select.poll()
        by_pipe = {worker.fileno(): worker for worker in self.workers}
        for pipe in by_pipe:
            poller.register(pipe, select.POLLIN)
        while not (greedy := self._over_memory_limit()):
            self._show_progress()
            for pipe, _ in poller.poll(1000 * self._patience()):
                if (worker := by_pipe[pipe]).receive():
                    with uninterrupted():
                        self.workers.remove(worker)
                        return worker, worker.result()
        with uninterrupted():
            self.workers.remove(greedy)
            greedy.kill()
            greedy.reap()
        return greedy, Failure(f"exceeded its share of the memory limit of {self._memory_limit} MB")

    def _patience(self) -> float:
        if (remaining := self.remaining()) <= 0:
            raise StoppedError(f"the time limit of {self._time_limit:g} s is reached")
        return min(_MEMORY_POLL_SECONDS if self._memory_limit else _PROGRESS_SECONDS, remaining)

    def _show_progress(self) -> None:
        if (now := self.elapsed()) >= self._progress_due and LOGGER.isEnabledFor(logging.INFO):
            self._progress_due = math.floor(now) + _PROGRESS_SECONDS
            megabytes = sum(map(resident_bytes, self._pids())) // MEGABYTE
            LOGGER.info("%d s, %d MB: %s", now, megabytes, str(self.activity))

    def _pids(self) -> list[int]:
        return [os.getpid(), *(worker.pid for worker in self.workers)]

    def _over_memory_limit(self) -> Worker | None:
        """The largest worker, once all processes together exceed the limit."""
        if self._memory_limit is None:
            return None
        pids = self._pids()
        for measure in (resident_bytes, proportional_bytes):
            if sum(map(measure, pids)) <= self._memory_limit * MEGABYTE:
                return None
        return max(self.workers, key=lambda worker: (not worker.vital, resident_bytes(worker.pid)))
