"""k-induction, without simple-path constraints, which the witness circuit could not express."""

from dataclasses import replace
from itertools import count

from capdr._search.answer import Counterexample, InductionProof
from capdr._search.bounded.bmc import Bmc, BmcSettings
from capdr._search.bounded.relevance import relevant_latches
from capdr._search.bounded.unrolling import Unrolling
from capdr._search.task import Task
from capdr._system.work import Meter

_CONFLICTS_PER_DEPTH = 3000  # A step that holds at one depth holds at all later ones.
_PROMISE_OF_BASE_CASE = 10  # Whatever it shows decides the model.
_DEPTH_OF_HALF_PROMISE = 10
_BYTES_OF_HALF_PROMISE = 200_000_000
# Checking the history of every latch can take a hundred times as long as the search.
_LEAST_WORK_FOR_RELEVANCE, _RELEVANCE_PER_SEARCH = 100_000_000, 4


def run_induction(task: Task, *, base_last: bool = False) -> Counterexample | InductionProof:
    """Beside BMC, the base case would repeat its work, so it can wait until the step holds."""
    meter = Meter(task.charge)
    task = replace(task, memory=task.memory // 2, charge=meter.charge)
    base = None if base_last else Bmc(BmcSettings(), task, 0)
    run = Unrolling(task, from_reset=False)
    run.require(run.step(0).constraints)
    for depth in count(1):
        if base and (counterexample := _settle(base, depth)):
            return counterexample
        run.require([run.step(depth - 1).bad ^ 1, *run.step(depth).constraints])
        if run.ask(depth, [run.step(depth).bad], _CONFLICTS_PER_DEPTH * depth) is False:
            break
        task.report(depth, 0)
        task.promise(1 / (1 + depth / _DEPTH_OF_HALF_PROMISE + run.bytes / _BYTES_OF_HALF_PROMISE))
    task.promise(_PROMISE_OF_BASE_CASE)
    if counterexample := _settle(base or Bmc(BmcSettings(), task, 0), depth):
        return counterexample
    if depth == 1 or task.reduction.words:  # No history, or one of whole words.
        return InductionProof(depth)
    del run, base
    limit = _LEAST_WORK_FOR_RELEVANCE + _RELEVANCE_PER_SEARCH * meter.work
    return InductionProof(depth, relevant_latches(task.circuit, depth, task.charge, limit))


def _settle(base: Bmc, steps: int) -> Counterexample | None:
    base.max_depth = steps - 1
    while not base.is_done():
        if counterexample := base.step():
            return counterexample
    return None
