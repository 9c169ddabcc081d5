"""k-induction, without simple-path constraints, which the witness circuit could not express."""

from dataclasses import replace
from functools import cache, partial
from itertools import count

from capdr._kernel import System
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.history import one_inductive
from capdr._reduce.proof import Proof
from capdr._search.bounded.bmc import Bmc, BmcSettings
from capdr._search.bounded.pipeline import prove_pipeline
from capdr._search.bounded.relevance import relevant_latches
from capdr._search.bounded.unrolling import Unrolling
from capdr._search.task import Task
from capdr._system.work import Meter
from capdr._tuning import bounded as tuned
from witness.builder import Builder
from witness.circuit import Clause


def run_induction(task: Task, *, base_last: bool = False) -> Counterexample | Proof:
    """Beside BMC, the base case would repeat its work, so it can wait until the step holds.

    New facts make it start again, with them as constraints.
    """
    if structural := prove_pipeline(task.circuit, task.charge):
        return structural
    meter = Meter(task.charge)
    task, facts = replace(task, charge=meter.charge), list[Clause]()
    base = None if base_last else Bmc(BmcSettings(), task, 0)
    assuming, outcome = task, _induct(task, base)
    while isinstance(outcome, list):
        facts = sorted([*facts, *outcome], key=len)[: tuned.MOST_FACTS_FOR_INDUCTION]
        outcome = _induct(assuming := _assuming(task, facts), base)
    if isinstance(outcome, Counterexample):
        return outcome
    task.promise(tuned.PROMISE_OF_BASE_CASE)
    if counterexample := _settle(base or Bmc(BmcSettings(), task, 0), outcome):
        return counterexample
    del base
    proof = Proof(task.circuit, facts, induction=outcome)
    if outcome == 1:
        return proof
    limit = tuned.LEAST_WORK_FOR_RELEVANCE + tuned.RELEVANCE_PER_SEARCH * meter.work
    proof = replace(proof, linked=relevant_latches(assuming.circuit, outcome, task.charge, limit))
    return proof if task.from_words else one_inductive(proof)  # Words get a history of words.


def _induct(task: Task, base: Bmc | None) -> int | Counterexample | list[Clause]:
    """The depth at which the step holds, unless a counterexample or new facts come first."""
    run = Unrolling(task, from_reset=False)
    run.require(run.step(0).constraints)
    for depth in count(1):
        if facts := task.facts():
            return [*facts]
        if base and (counterexample := _settle(base, depth)):
            return counterexample
        run.require([run.step(depth - 1).bad ^ 1, *run.step(depth).constraints])
        if run.ask(depth, [run.step(depth).bad], tuned.CONFLICTS_PER_DEPTH * depth) is False:
            break
        task.report(depth, 0)
        size = run.bytes / tuned.BYTES_THAT_HALVE_INDUCTION
        task.promise(1 / (1 + depth / tuned.DEPTH_THAT_HALVES_INDUCTION + size))
    return depth


def _assuming(task: Task, facts: list[Clause]) -> Task:
    builder = Builder(task.circuit)
    constraints = [*task.circuit.constraints, builder.all_of(map(builder.any_of, facts))]
    circuit = replace(builder.finish(), constraints=constraints)
    return replace(task, problem=circuit, system=cache(partial(System, circuit)))


def _settle(base: Bmc, steps: int) -> Counterexample | None:
    base.max_depth = steps - 1
    while not base.is_done():
        if counterexample := base.step():
            return counterexample
    return None
