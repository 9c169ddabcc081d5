"""k-induction for a design's many assertions, which their author has often made inductive together.

It differs from `induction` in two ways. It asks about one assertion at a time, which is far easier
than their disjunction. And it never passes over a hard depth: that is usually the one at which the
step holds, and each further one makes both the query and the witness larger.
"""

from dataclasses import replace
from functools import cache, partial

from capdr._kernel import System
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof
from capdr._search.bounded.pipeline import prove_pipeline
from capdr._search.bounded.unrolling import Unrolling
from capdr._search.recipe import COUNTED, Recipe
from capdr._search.task import Task
from capdr._system.work import GaveUpError, Meter
from capdr._tuning import assertions as tuned
from witness.circuit import FALSE


class EachBad:
    """An unrolling in which every bad literal can be asked about."""

    def __init__(self, task: Task, *, from_reset: bool) -> None:
        # An unrolling gives the literals of the constraints, but asserts none unasked.
        bads, constraints = task.circuit.bads, task.circuit.constraints
        circuit = replace(task.circuit, bads=[FALSE], constraints=[*bads, *constraints])
        task = replace(task, problem=circuit, system=cache(partial(System, circuit)))
        self.run, self._count = Unrolling(task, from_reset=from_reset), len(bads)

    def enter(self, step: int) -> list[int]:
        """Asserts the step's constraints, and returns its bad literals."""
        literals = self.run.step(step).constraints
        self.run.require(literals[self._count :])
        return literals[: self._count]

    def can_rise(self, step: int, bad: int, conflicts: int) -> bool | None:
        if (outcome := self.run.ask(step, [bad], conflicts)) is False:
            self.run.solver.note_implied(bad ^ 1)
        return outcome

    def can_any_rise(self, step: int, bads: list[int]) -> bool:
        for bad in bads:
            while (outcome := self.can_rise(step, bad, tuned.CONFLICTS_PER_QUERY)) is None:
                pass
            if outcome:
                return True
        return False


def run_assertions(task: Task) -> Counterexample | Proof:
    def weigh(work: int) -> None:
        task.charge(work)
        task.promise(
            tuned.FIRST_PROMISE / (1 + (meter.work / tuned.WORK_THAT_HALVES_THE_SHARE) ** 2)
        )

    if structural := prove_pipeline(task.circuit, task.charge):
        return structural
    meter = Meter(weigh)
    metered = replace(task, charge=meter.charge)
    base, step = EachBad(metered, from_reset=True), EachBad(metered, from_reset=False)
    bads = step.enter(0)
    for depth in range(1, tuned.MOST_DEPTH + 1):
        if base.can_any_rise(depth - 1, base.enter(depth - 1)):
            return base.run.counterexample(depth - 1)
        task.clear(depth)
        step.run.require([bad ^ 1 for bad in bads])
        if not step.can_any_rise(depth, bads := step.enter(depth)):
            return Proof(task.circuit, [], induction=depth)
        task.report(depth, 0)
    raise GaveUpError(f"found the assertions not inductive up to depth {tuned.MOST_DEPTH}")


ASSERTIONS = Recipe("kind-each", COUNTED, run_assertions, unrolls=True)
