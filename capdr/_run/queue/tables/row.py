"""What a row of a schedule says."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from capdr._tuning import queue as tuned

RIVALS = "pdr", "pdr-signals"
"""The first rows that start with these recipes set the pace."""

Pace = Callable[[int, Sequence[int]], float]
"""From a job's depth and those of the rivals, a factor on its share."""


def _lag(depth: int, wanted: float) -> float:
    return max(tuned.LEAST_LAG_FACTOR, min(1.0, (1 + depth) / (1 + wanted)) ** 2)


def steady(depth: int, rivals: Sequence[int]) -> float:
    return 1.0


def rival(depth: int, rivals: Sequence[int]) -> float:
    """For the two main PDRs. What the one with fewer frames loses goes to the other."""
    return _lag(depth, max(rivals)) * (2 - _lag(min(rivals), depth))


def ahead(depth: int, rivals: Sequence[int]) -> float:
    """For BMC, which is of little use unless it is well beyond PDR's frames."""
    return max(tuned.LEAST_PACE_OF_BMC, _lag(depth, tuned.WORTHWHILE_LEAD * max(rivals)))


@dataclass(frozen=True)
class Row:
    cores: float
    """With fewer, the row gets only the turns that nobody else can take, until the run is long."""
    share: float
    """Of the work, where there are more jobs than cores."""
    recipes: str
    """The first job's, and then those that follow in turn whenever a job ends."""
    patience: float = math.inf
    """How long a job may stall, as a factor on the usual limits."""
    pace: Pace = steady
    pool: str | None = None
    """A pool's first jobs trade all their lemmas. They need equal steps and state variables."""
