"""Applies a job's steps one after another, and carries answers and facts between their problems."""

import math
from collections.abc import Hashable, Iterator, MutableMapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from capdr._reduce.facts import Batch, Place
from capdr._reduce.proof import Proof, conjoin
from capdr._reduce.step import Context, Keep, Reduced, Refinement, Step
from capdr._tuning import steps as tuned
from capdr._tuning.queue import PROMISE_OF_A_COPY
from witness.circuit import Clause
from witness.models import Model

Shared = MutableMapping[Place, Reduced | None]
"""What steps have made, or None where the last did not apply."""


class Use(NamedTuple):
    """One application of a step."""

    step: Step
    level: int = 0
    known: int = 0
    """How many batches of facts it sees."""

    @property
    def label(self) -> str:
        return f"{self.step.name}@{self.level}" if self.step.first_budget else self.step.name


def uses(steps: Sequence[Step], levels: Sequence[int]) -> list[Use]:
    """A growing step comes once for each level of the run, with the facts known when that began."""
    return [
        Use(step, level, known)
        for step in steps
        for level, known in enumerate(levels if step.first_budget else [0])
    ]


def first_missing(plan: Sequence[Use], shared: Shared) -> Place | None:
    place: Place = ()
    for use in plan:
        if (key := (*place, use.label)) not in shared:
            return key
        if shared[key]:
            place = key
    return None


class Stage(NamedTuple):
    position: int
    """In the plan."""
    place: Place | None
    """None once a refinement has made the problem this job's own."""
    reduced: Reduced


@dataclass
class Stack:
    model: Model
    plan: Sequence[Use]
    batches: list[Batch]
    """The facts that this job has been told."""
    stages: list[Stage]
    """Of the steps that apply."""
    _earlier: dict[int, Reduced] = field(default_factory=dict)

    @property
    def problem(self) -> Any:
        return self.problem_at(len(self.stages))

    def problem_at(self, depth: int) -> Any:
        """After that many stages."""
        return self.stages[depth - 1].reduced.problem if depth else self.model

    def place_at(self, depth: int) -> Place | None:
        return self.stages[depth - 1].place if depth else ()

    def promise(self, position: int) -> float:
        """Once the plan has been applied up to that position."""
        special = {n for n, use in enumerate(self.plan) if not use.step.routine}
        promise = math.prod(stage.reduced.promise for stage in self.stages)
        if 0 <= max(special, default=-1) <= position and special.isdisjoint(
            stage.position for stage in self.stages
        ):
            return promise * PROMISE_OF_A_COPY
        return promise

    def descend(
        self, context: Context, shared: Shared, start: int = 0, *, private: bool = False
    ) -> Iterator[int]:
        """Applies the plan from a position on, and yields each position once it is done."""
        for position, use in enumerate(self.plan[start:], start):
            above = None if private else self.place_at(len(self.stages))
            if above is None:
                earlier = self._earlier.pop(position, None)
                place, reduced = None, self._apply(use, replace(context, earlier=earlier))
            elif (place := (*above, use.label)) in shared:
                reduced = shared[place]
            else:
                reduced = shared[place] = self._apply(use, context)
            if reduced:
                self.stages.append(Stage(position, place, reduced))
            yield position

    def _apply(self, use: Use, context: Context) -> Reduced | None:
        if not isinstance(self.problem, use.step.takes):
            return None
        budget = use.step.first_budget * tuned.GROWTH_PER_LEVEL**use.level
        facts = self.facts_at(len(self.stages), self.batches[: use.known])
        return use.step.apply(self.problem, replace(context, budget=budget, facts=facts, seed=0))

    def refine(self, depth: int, refinement: Refinement) -> int:
        """Replaces the stage at that depth, and returns the position from which to descend."""
        position = self.stages[depth].position
        self._earlier = {stage.position: stage.reduced for stage in self.stages[depth + 1 :]}
        del self.stages[depth:]
        if refinement.finer:
            self.stages.append(Stage(position, None, refinement.finer))
        return position + 1

    def lift_trace(self, run: Any, context: Context) -> tuple[int, Any]:
        """The model's run, or else a stage's depth and its Refinement."""
        for depth in reversed(range(len(self.stages))):
            if isinstance(run := self.stages[depth].reduced.lift_trace(run, context), Refinement):
                return depth, run
        return 0, run

    def review_proof(self, proof: Any) -> tuple[int, Refinement | None]:
        """Like `lift_trace`, but a proof that stands is lifted only later, for its certificate."""
        bottom = len(self.stages)
        for depth in reversed(range(bottom)):
            if (reduced := self.stages[depth].reduced).reviews_proofs:
                proof, bottom = self.lift_proof(proof, bottom, depth + 1), depth + 1
                if refinement := reduced.review_proof(proof):
                    return depth, refinement
        return 0, None

    def lift_proof(self, proof: Any, bottom: int, top: int) -> Any:
        """From one depth to another. It takes in the facts of each problem that it reaches."""
        for depth in reversed(range(top, bottom)):
            proof = self.with_facts(self.stages[depth].reduced.lift_proof(proof), depth)
        return proof

    def with_facts(self, proof: Any, depth: int) -> Any:
        own = self._own_facts(depth, self.batches)
        return conjoin(proof, self.problem_at(depth), own) if own else proof

    def facts_at(self, depth: int, batches: Sequence[Batch], *, own: bool = True) -> list[Clause]:
        """What these batches say about the problem at a depth, or only those from above it."""
        facts: list[Clause] = []
        for above in range(depth):
            facts = self.stages[above].reduced.lowered([*facts, *self._own_facts(above, batches)])
        return [*facts, *self._own_facts(depth, batches)] if own else facts

    def _own_facts(self, depth: int, batches: Sequence[Batch]) -> list[Clause]:
        place = self.place_at(depth)
        return [clause for batch in batches if batch.place == place for clause in batch.clauses]

    def batch_of(self, clauses: Sequence[Clause], root: int) -> Batch | None:
        """Facts about the last problem, lifted towards the depth `root` while they stay plain."""
        depth, best = len(self.stages), None
        proof = self.with_facts(Proof(self.problem, clauses), depth)
        while proof.is_plain(self.problem_at(depth)):
            if (place := self.place_at(depth)) is not None:
                known = {*self._own_facts(depth, self.batches)}
                best = Batch(place, [*dict.fromkeys(c for c in proof.clauses if c not in known)])
            if depth <= root or not self.stages[depth - 1].reduced.lifts_facts:
                break
            proof, depth = self.lift_proof(proof, depth, depth - 1), depth - 1
        return best if best and best.clauses else None

    def latch_names(self) -> list[Hashable]:
        """For the last problem's latches: names that they keep when a step is refined."""
        names: list[Hashable] = [*range(self.problem.latch_count)]
        for stage in reversed(self.stages):
            origin = stage.reduced.latch_origin
            names = [origin(name) if isinstance(name, int) else name for name in names]
        return names

    def safe_steps(self, steps: int) -> int:
        for stage in reversed(self.stages):
            steps = stage.reduced.safe_steps(steps)
        return steps

    def keep(self, depth: int, refinement: Refinement) -> Keep:
        """What lemmas are worth across a refinement, if further steps follow the refined one."""
        is_last = self.stages[depth].position == len(self.plan) - 1
        return refinement.keep if is_last or refinement.keep != Keep.ALL else Keep.CANDIDATES
