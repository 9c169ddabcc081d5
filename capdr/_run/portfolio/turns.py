"""Lets engines share one core by solver work, not by seconds, so that a run can be repeated.

Each engine has a thread only to keep its place: exactly one of them runs at any time.
"""

import logging
import threading
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import Generic, TypeVar

from capdr._run.portfolio.schedule import Shares
from capdr._search.configurations import Configuration
from capdr._search.task import Promise
from capdr._system.work import Charge
from capdr._system.worker import Failure, describe

_TURN_WORK = 20_000_000  # Long turns keep caches warm, and spare easy models the other engines.

_log = logging.getLogger(__name__)

T = TypeVar("T")


class Turns(Generic[T]):
    def __init__(self, shares: Shares, run: Callable[[Configuration, Charge, Promise], T]) -> None:
        self._usual_shares = shares
        self._shares: dict[Configuration, float] = dict(shares)
        self._run = run
        self._used = dict.fromkeys(shares, 0.0)
        self._batons = {engine: threading.Semaphore(0) for engine in shares}
        self._outcome: SimpleQueue[T | Failure] = SimpleQueue()
        self._turn_work = 0

    def first_answer(self) -> T | Failure:
        """The other engines stay suspended, so the process should end soon after."""
        for engine in self._shares:
            threading.Thread(target=self._play, args=(engine,), daemon=True).start()
        self._pass_baton()
        return self._outcome.get()

    def _play(self, engine: Configuration) -> None:
        self._batons[engine].acquire()
        try:
            self._outcome.put(
                self._run(engine, partial(self._charge, engine), partial(self._weigh, engine))
            )
        except Exception as error:
            failure = describe(error)
            del self._used[engine]
            if not self._used or failure.exhausted:
                self._outcome.put(failure)
                return
            _log.warning("%s %s; the others go on", engine.name, failure.cause)
            self._pass_baton()

    def _weigh(self, engine: Configuration, promise: float) -> None:
        self._shares[engine] = promise * self._usual_shares[engine]

    def _charge(self, engine: Configuration, work: int) -> None:
        self._turn_work += work
        if self._turn_work > _TURN_WORK:
            self._used[engine] += self._turn_work / self._shares[engine]
            self._pass_baton()
            self._batons[engine].acquire()

    def _pass_baton(self) -> None:
        """To the engine that would be least ahead of its share after one more turn."""
        self._turn_work = 0
        used, shares = self._used, self._shares
        neediest = min(used, key=lambda engine: used[engine] + _TURN_WORK / 2 / shares[engine])
        self._batons[neediest].release()
