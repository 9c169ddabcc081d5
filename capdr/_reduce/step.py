"""The contract of a step."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, ClassVar

from capdr._system.work import Charge, Record
from witness import Circuit, WordModel
from witness.circuit import Clause


@dataclass(frozen=True)
class Context:
    """What a step may use beside its problem."""

    charge: Charge
    budget: int = 0
    """The work that a growing step may spend."""
    facts: Sequence[Clause] = ()
    """For a growing step: clauses that hold in all reachable states. It need not prove them."""
    seed: int = 0
    """Only for lifting a trace. Jobs with different seeds share what a step makes."""
    record: Record | None = None
    earlier: "Reduced | None" = None
    """What this step had made, before a step above it was refined."""


class Reduced(ABC):
    """An easier problem, with the way back to its source. It is pickled, so it holds no closure."""

    source: Any
    problem: Any
    reviews_proofs: ClassVar[bool] = False
    """Whether a proof of the problem may settle only a part, and so must go to `review_proof`."""

    @abstractmethod
    def lift_trace(self, run: Any, context: Context) -> Any:
        """The same failure of the source, or a Refinement if the source has no such run."""

    @abstractmethod
    def lift_proof(self, proof: Any) -> Any:
        """A proof of the source."""

    def review_proof(self, proof: Any) -> "Refinement | None":
        """The next question, or None if the proof was of the last."""
        return None

    @property
    def promise(self) -> float:
        """A factor on the job's share of a core."""
        return 1.0

    def lower(self, literal: int) -> int | None:
        """What a literal of the source is in the problem, if facts about it are of use there."""
        return None

    def lowered(self, clauses: Sequence[Clause]) -> list[Clause]:
        """Those clauses of the source that can be said about the problem."""
        copies = (
            tuple(lit for lit in map(self.lower, each) if lit is not None) for each in clauses
        )
        return [copy for copy, each in zip(copies, clauses, strict=True) if len(copy) == len(each)]

    @property
    def lifts_facts(self) -> bool:
        """Whether `lift_proof` also takes an invariant that does not exclude the bad states."""
        return False

    def latch_origin(self, position: int) -> Hashable:
        """The position of the latch in the source, or a name that it has in finer versions too."""
        beyond = position - self.source.latch_count
        return position if beyond < 0 else (type(self).__name__, beyond)

    def safe_steps(self, steps: int) -> int:
        """In how many steps the source cannot fail, if the problem cannot in that many."""
        return steps


class Keep(Enum):
    """What the lemmas about one version of a problem are worth in the next."""

    NOTHING = auto()
    CANDIDATES = auto()
    """They are worth a query each."""
    ALL = auto()
    """Its latches keep their numbers, and it has no run that the earlier version lacked."""


@dataclass(frozen=True)
class Refinement:
    """A step's reply that the answer settles nothing."""

    finer: Reduced | None
    """What takes the step's place. With None, it no longer applies."""
    keep: Keep = Keep.CANDIDATES


@dataclass(frozen=True)
class Step:
    name: str
    """Jobs share the results of steps with equal names."""
    apply: Callable[[Any, Context], Reduced | None]
    """Returns None if the step does not apply."""
    takes: type[Circuit] | type[WordModel] = Circuit
    """It does not apply to the other kind of problem."""
    routine: bool = False
    """If none of a job's other steps applies, the job only repeats a plainer one."""
    first_budget: int = 0
    """With one, the step grows: it is applied again with more work as the run gets longer."""
