from dataclasses import replace

from capdr._reduce.proof import Proof
from capdr._search.cases.control import find_controller
from capdr._search.cases.equalities import follow
from capdr._search.cases.invariant import write_proof
from capdr._search.task import Task
from capdr._system.work import GaveUpError
from witness.builder import Builder


def run_cases(task: Task) -> Proof:
    circuit, builder = task.circuit, Builder(task.circuit)
    fails = builder.all_of([builder.any_of(circuit.bads), *circuit.constraints])
    question = replace(builder.finish(), bads=[fails])
    if not (controller := find_controller(question, task.charge)):
        raise GaveUpError("finds no controller with few states")
    if not (cases := follow(question, controller, task.charge)):
        raise GaveUpError("finds too few equalities in the controller's states")
    proof = write_proof(question, cases, task.charge)
    return replace(proof, circuit=replace(proof.circuit, bads=circuit.bads))
