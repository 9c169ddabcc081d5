"""How far minimisation may go."""

import math
import time
from dataclasses import dataclass

from capdr._options import Objective
from capdr._tuning import certificates as tuned

_USUAL = Objective()


class OutOfBudgetError(Exception):
    pass


class OutOfWorkError(OutOfBudgetError):
    """Unlike a deadline, this limit can be stretched."""


@dataclass
class Budget:
    work: float = math.inf
    deadline: float = math.inf
    """On the monotonic clock. Unlike the work, it does not strike at the same point every time."""
    halt: float = math.inf
    """The work at which the deadline struck. A replay stops there again."""
    spent: int = 0
    reproving: float = 0
    """The further work for proving again, with the seed and the objective for that."""
    seed: int = 0
    objective: Objective = _USUAL

    @staticmethod
    def after_search(
        method: str, search_work: int, objective: tuple[float, float, float] = _USUAL
    ) -> "Budget":
        """MSIS promises a minimal subset, so only a deadline stops it."""
        work = tuned.LEAST_WORK + tuned.SHARE_OF_SEARCH * search_work
        reproving = tuned.LEAST_REPROVING + tuned.REPROVING_PER_SEARCH * search_work
        limit = math.inf if method == "msis" else work
        return Budget(limit, reproving=reproving, objective=Objective(*objective))

    def charge(self, work: int, share: float = 1.0) -> None:
        """Raises OutOfBudgetError beyond that share of the work."""
        self.spent += work
        if time.monotonic() > self.deadline:
            self.halt = min(self.halt, self.spent)
        if self.spent >= self.halt:
            raise OutOfBudgetError
        if self.spent >= share * self.work:
            raise OutOfWorkError
