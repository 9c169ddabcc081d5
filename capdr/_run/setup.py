"""What all jobs of a run have in common."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from capdr._certify.lifting import base_depth
from capdr._options import MAX_WORKERS, Options
from capdr._ranking.choice import RankerChoice
from capdr._reduce.facts import Batch, Place
from capdr._reduce.stack import Shared, Stack, uses
from capdr._reduce.step import Context
from capdr._search.recipe import TO_BITS
from witness import Circuit, InputError, WordModel
from witness.circuit import Clause
from witness.models import Model
from witness.text import printable


@dataclass(frozen=True)
class Setup:
    model: Model
    shared: Shared
    """What `prepare` has made, and then what jobs add."""
    options: Options
    ranker: RankerChoice
    facts: Sequence[Batch] = ()
    """Those that are known from the start."""
    shows_proof: bool = True
    """If nobody will see it, a proof is checked but not minimised."""
    encodings: dict[Place, bytes] = field(default_factory=dict)

    @property
    def cores(self) -> int:
        return min(self.options.jobs, MAX_WORKERS)

    @property
    def stack(self) -> Stack:
        """Down to the reduced circuit that all jobs share."""
        return _to_bits(self.model, self.shared)

    @property
    def base(self) -> Circuit:
        """The model as a circuit with constant resets, before any reduction."""
        base: Circuit = (stack := self.stack).problem_at(base_depth(stack))
        return base

    def knowing(self, facts: Sequence[Clause]) -> "Setup":
        """The clauses are an inductive invariant of the base."""
        place = (stack := self.stack).place_at(base_depth(stack))
        assert place
        return replace(self, facts=[*self.facts, Batch(place, facts)])

    def aside(self, engine: str = "portfolio", max_depth: int | None = None) -> "Setup":
        """For a small question beside the user's, which one core answers the same way each time."""
        options = Options(
            jobs=1,
            memory_limit=self.options.memory_limit,
            engine=engine,
            max_depth=max_depth,
            minimize="none",
        )
        return replace(self, options=options, facts=())


def prepare(model: Model) -> Shared:
    """Applies the steps that every job starts with. Raises InputError if the model is too large."""
    shared: Shared = {}
    _to_bits(model, shared)
    return shared


def _to_bits(model: Model, shared: Shared) -> Stack:
    stack = Stack(model, uses(TO_BITS, ()), [], [])
    for _ in stack.descend(Context(lambda work: None), shared):
        pass
    return stack


def refuse_invariant(model: Model, options: Options) -> None:
    if options.invariant and model.justice:
        raise InputError(f"{printable(model.name)}: no invariant can prove a justice property")
    if options.invariant and isinstance(model, WordModel):
        raise InputError(f"{printable(model.name)}: an invariant over latches needs AIGER")
