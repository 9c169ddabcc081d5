"""Lets engines share one core by solver work, not by seconds, so that a run can be repeated.

Each engine has a thread only to keep its place: exactly one of them runs at any time.
"""

import logging
import threading
from functools import partial
from queue import SimpleQueue

from capdr._answer import Answer
from capdr._options import Options
from capdr._portfolio.configurations import Configuration
from capdr._portfolio.schedule import Shares
from capdr._worker import Failure, describe
from witness import Circuit

_TURN_WORK = 20_000_000  # Long turns keep caches warm, and spare easy models the other engines.

_log = logging.getLogger(__name__)


class Turns:
    def __init__(self, shares: Shares, circuit: Circuit, options: Options) -> None:
        self._shares = shares
        self._circuit = circuit
        self._options = options
        self._used = dict.fromkeys(shares, 0.0)
        self._batons = {engine: threading.Semaphore(0) for engine in shares}
        self._outcome: SimpleQueue[tuple[Configuration, Answer] | Failure] = SimpleQueue()
        self._turn_work = 0

    def first_answer(self) -> tuple[Configuration, Answer] | Failure:
        """The other engines stay suspended, so the process should end soon after."""
        for engine in self._shares:
            threading.Thread(target=self._play, args=(engine,), daemon=True).start()
        self._pass_baton()
        return self._outcome.get()

    def _play(self, engine: Configuration) -> None:
        self._batons[engine].acquire()
        try:
            charge = partial(self._charge, engine)
            self._outcome.put((engine, engine.run(self._circuit, self._options, charge)))
        except Exception as error:
            del self._used[engine]
            if self._used:
                _log.warning("%s %s; the others go on", engine.name, describe(error).cause)
                self._pass_baton()
            else:
                self._outcome.put(describe(error))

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
