"""Lets engines share one core by solver work, not by seconds, so that a run can be repeated.

Each engine has a thread only to keep its place: exactly one of them runs at any time.
"""

import threading
from collections.abc import Callable, Mapping
from functools import partial
from queue import SimpleQueue
from typing import Generic, TypeVar

from capdr._answer import Answer, Charge

_LEAD = 50_000_000  # Long turns keep caches warm, and spare easy models the other engines.

Key = TypeVar("Key")


def take_turns(
    shares: Mapping[Key, int], run: Callable[[Key, Charge], Answer]
) -> tuple[Key, Answer | Exception]:
    """The first engine to end, with its answer or its error. The others stay suspended."""
    return _Turns(shares, run).first_outcome()


class _Turns(Generic[Key]):
    def __init__(self, shares: Mapping[Key, int], run: Callable[[Key, Charge], Answer]) -> None:
        self._shares = shares
        self._run = run
        self._used = dict.fromkeys(shares, 0.0)
        self._batons = {key: threading.Semaphore(0) for key in shares}
        self._outcomes: SimpleQueue[tuple[Key, Answer | Exception]] = SimpleQueue()

    def first_outcome(self) -> tuple[Key, Answer | Exception]:
        for key in self._shares:
            threading.Thread(target=self._play, args=(key,), daemon=True).start()
        self._batons[next(iter(self._shares))].release()
        return self._outcomes.get()

    def _play(self, key: Key) -> None:
        self._batons[key].acquire()
        try:
            self._outcomes.put((key, self._run(key, partial(self._charge, key))))
        except Exception as error:
            self._outcomes.put((key, error))

    def _charge(self, key: Key, work: int) -> None:
        self._used[key] += work / self._shares[key]
        neediest = min(self._used, key=self._used.__getitem__)
        if self._used[key] - self._used[neediest] > _LEAD / self._shares[key]:
            self._batons[neediest].release()
            self._batons[key].acquire()
