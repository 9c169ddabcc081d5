"""What an engine claims about the circuit that it was given. None of it is trusted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from witness._circuit import Clause

Charge = Callable[[int], None]
"""An engine reports its solver work through this; the call may wait for other engines' turns."""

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


@dataclass(frozen=True)
class Counterexample:
    """Literals that are true in the first state and in each step. Other signals may be 0."""

    initial: Sequence[int]
    inputs: Sequence[Sequence[int]]


@dataclass(frozen=True)
class ClauseProof:
    """An inductive invariant that excludes the bad states."""

    clauses: Sequence[Clause]
    definitions: Mapping[int, tuple[int, int]] = field(default_factory=dict)
    """Auxiliary signals, numbered above the circuit's, each the XOR of two earlier literals."""


@dataclass(frozen=True)
class InductionProof:
    """The property holds in the first `depth` steps, and after any `depth` good steps."""

    depth: int


Answer = Counterexample | ClauseProof | InductionProof
