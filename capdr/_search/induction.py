"""k-induction, without simple-path constraints, which the witness circuit could not express."""

from capdr._search.answer import Counterexample, InductionProof
from capdr._search.task import Task
from capdr._search.unrolling import Unrolling


def run_induction(task: Task) -> Counterexample | InductionProof:
    base = Unrolling(task, from_reset=True)
    step = Unrolling(task, from_reset=False)
    step.extend()
    while True:
        base.extend()
        if base.can_end_badly():
            return base.counterexample()
        step.extend()
        if not step.can_end_badly():
            return InductionProof(base.steps)
