"""All that an engine is given, and the contract of an engine."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from capdr._kernel import System
from capdr._ranking.ranker import MakeRanker
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof
from capdr._reduce.step import Keep
from capdr._reduce.words.answers import WordCounterexample, WordProof
from capdr._system.work import Charge, GaveUpError, Record
from witness import Circuit, WordModel
from witness.circuit import Clause
from witness.models import Model

Answer = Counterexample | Proof | WordCounterexample | WordProof
"""What an engine claims about its problem. None of it is trusted."""

Engine = Callable[["Task"], Answer]
"""It may search for ever, or raise GaveUpError."""

Lemma = tuple[int, list[int]]
"""A frame, and the literals of a cube that is excluded up to it."""

Trade = Callable[[Sequence[Lemma]], Sequence[Lemma]]
"""Takes an engine's new lemmas, and returns those of others, with all that they rest on."""


@dataclass
class Legacy:
    """What an engine leaves to itself for the next version of a refined problem."""

    engine: Any = None
    keep: Keep = Keep.NOTHING
    renaming: Callable[[], dict[int, int]] = dict
    """Gives today's literal for each latch of the earlier version that is still there."""


def _unwatched(*_: float) -> None:
    pass


@dataclass(frozen=True)
class Task:
    problem: Model
    charge: Charge
    system: Callable[[], System]
    """The circuit's encoding, which jobs on the same problem make only once."""
    make_ranker: MakeRanker
    seed: int = 0
    backend: str = "native"
    max_depth: int | None = None
    report: Callable[[int, int], None] = _unwatched
    """Takes the depth and the number of lemmas, whenever the engine has got further."""
    clear: Callable[[int], None] = _unwatched
    """Takes the number of steps in which the engine has shown that nothing fails."""
    promise: Callable[[float], None] = _unwatched
    """Takes a factor on the job's share of a core, from the engine's own signs of progress."""
    facts: Callable[[], Sequence[Clause]] = tuple
    """Returns the facts that are new since the last call. A proof may take them for granted."""
    publish: Callable[[Sequence[Clause]], None] | None = None
    """Takes facts, if there is another job to use them."""
    legacy: Legacy = field(default_factory=Legacy)
    record: Record | None = None
    trade: Trade | None = None
    unread_inputs: int = 0
    """How many more inputs the model has. A trace must spell them out in every step."""
    from_words: bool = False

    @property
    def circuit(self) -> Circuit:
        if not isinstance(self.problem, Circuit) or self.problem.justice:
            raise GaveUpError("needs a circuit without justice properties")
        return self.problem

    @property
    def words(self) -> WordModel:
        if not isinstance(self.problem, WordModel):
            raise GaveUpError("needs a BTOR2 model")
        if self.problem.justice:
            raise GaveUpError("cannot decide justice properties")
        return self.problem
