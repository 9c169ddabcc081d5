"""What an engine claims about the circuit that it was given. None of it is trusted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from witness._circuit import Clause

Charge = Callable[[int], None]
"""An engine reports its solver work through this; the call may wait for other engines' turns."""

SETUP_WORK_PER_VARIABLE = 200
"""What encoding a circuit costs. A unit of work is a clause visit of the native solver."""


class GaveUpError(Exception):
    """The engine cannot go on, for the reason in the message."""


@dataclass(frozen=True)
class Counterexample:
    """Literals that are true in the first state and in each step. Other signals may be 0."""

    initial: Sequence[int]
    inputs: Sequence[Sequence[int]]


@dataclass(frozen=True)
class ClauseProof:
    """An inductive invariant that excludes the bad states."""

    clauses: Sequence[Clause]


@dataclass(frozen=True)
class InductionProof:
    """The property holds in the first `depth` steps, and after any `depth` good steps."""

    depth: int


Answer = Counterexample | ClauseProof | InductionProof
