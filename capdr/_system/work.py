"""Budgets count solver work, never seconds, so that a run can be repeated."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

Charge = Callable[[int], None]
"""An engine reports its solver work through this; the call may wait for other engines' turns."""

Record = Callable[[Sequence[object]], None]
"""Takes one event of a replay log: its kind, then plain numbers and lists."""

SETUP_WORK_PER_VARIABLE = 200
"""What encoding a circuit costs. A unit of work is a clause visit of the native solver."""


@dataclass
class Meter:
    """Adds up the work that it passes on."""

    onward: Charge
    work: int = 0

    def charge(self, work: int) -> None:
        self.work += work
        self.onward(work)


class GaveUpError(Exception):
    """The engine cannot go on, for the reason in the message."""


class ExhaustedError(GaveUpError):
    """The engine has done all the work that it was allowed, and has no answer."""


class StalledError(GaveUpError):
    """The queue wants the job to make way for another. It may first publish what it has proved."""


class BoundReachedError(GaveUpError):
    """No counterexample exists within the depth that the user asked for."""


def limited(work_limit: float) -> Charge:
    """Raises ExhaustedError once the limit is spent."""
    remaining = work_limit

    def charge(work: int) -> None:
        nonlocal remaining
        if (remaining := remaining - work) < 0:
            raise ExhaustedError("used up its work")

    return charge
