"""Tries hashing alone first. Splitting and sweeping follow only if that has found many twins."""

from dataclasses import replace

from capdr._reduce.proof import Proof
from capdr._search.cases.conditions import find_flags
from capdr._search.cases.control import find_controller
from capdr._search.cases.equalities import Follower
from capdr._search.cases.invariant import write_proof
from capdr._search.task import Task
from capdr._system.work import GaveUpError, Meter
from capdr._tuning import enumeration as tuned
from witness.builder import Builder


def run_cases(task: Task) -> Proof:
    meter, hopeful = Meter(task.charge), False

    def charge(work: int) -> None:
        doubt = 1 + meter.work / tuned.WORK_THAT_HALVES_DOUBTFUL_CASES
        task.promise(tuned.PROMISE_OF_TWINS if hopeful else 1 / doubt)
        meter.charge(work)

    circuit, builder = task.circuit, Builder(task.circuit)
    fails = builder.all_of([builder.any_of(circuit.bads), *circuit.constraints])
    question = replace(builder.finish(), bads=[fails])
    if not (controller := find_controller(question, charge)):
        raise GaveUpError("finds no controller with few states")

    def watch(twins: int) -> None:
        nonlocal hopeful
        hopeful |= twins >= tuned.FEWEST_TWINS * circuit.latch_count

    follower = Follower(question, controller, charge, watch)
    proved = follower.follow({}, 0) or (
        hopeful
        and follower.follow(find_flags(question, controller, charge), tuned.SWEEPING_PER_CASE)
    )
    if not proved:
        raise GaveUpError("finds too few equalities in the controller's states")
    hopeful = True
    proof = write_proof(question, follower.cases, charge)
    return replace(proof, circuit=replace(proof.circuit, bads=circuit.bads))
