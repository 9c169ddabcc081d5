"""What an engine claims about the circuit that it was given. None of it is trusted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import TYPE_CHECKING, Literal

from capdr._reduce.reduction import Reduction
from capdr._reduce.steady import View
from witness.circuit import Circuit, Clause

if TYPE_CHECKING:
    from witness.words.trace import WordTrace


@dataclass(frozen=True)
class Counterexample:
    """Literals that are true in the first state and in each step. Other signals may be 0.

    The run raises a bad literal, or has a loop in which a justice property fails.
    """

    initial: Sequence[int]
    inputs: Sequence[Sequence[int]]


@dataclass(frozen=True)
class ClauseProof:
    """An inductive invariant that excludes the bad states."""

    clauses: Sequence[Clause]
    definitions: Mapping[int, tuple[int, int]] = field(default_factory=dict)
    """Auxiliary signals, numbered above the circuit's, each the XOR of two earlier literals."""


def with_clauses(proof: ClauseProof, clauses: Iterable[Clause]) -> ClauseProof:
    """Other clauses, and only the definitions that they need."""
    clauses = list(clauses)
    needed = {literal & ~1 for literal in chain.from_iterable(clauses)}
    for name, operands in reversed([*proof.definitions.items()]):
        if name in needed:
            needed.update(literal & ~1 for literal in operands)
    return ClauseProof(clauses, {n: pair for n, pair in proof.definitions.items() if n in needed})


@dataclass(frozen=True)
class InductionProof:
    """The property holds in the first `depth` steps, and after any `depth` good steps."""

    depth: int
    latches: Sequence[int] | None = None
    """The positions of those that it rests on, if they are known."""


@dataclass(frozen=True)
class SteadyProof:
    view: View
    proof: ClauseProof
    """Of the view's reduced circuit."""


@dataclass(frozen=True)
class LivenessProof:
    """No run is fair, and none is bad."""

    method: Literal["counting", "saving", "shoals"]
    circuit: Circuit
    """The monitor, as the method has extended it."""
    invariants: Sequence[ClauseProof]
    """That circuit's one, or else the shoals in the order in which they were found."""


@dataclass(frozen=True)
class WordCounterexample:
    trace: "WordTrace"
    """Of the word-level model as it was read."""


@dataclass(frozen=True)
class RefinedAnswer:
    """About another blasting of the same words."""

    reduction: Reduction
    answer: "Answer"


Answer = (
    Counterexample
    | ClauseProof
    | InductionProof
    | SteadyProof
    | LivenessProof
    | WordCounterexample
    | RefinedAnswer
)
