"""Runs of an extended circuit, as runs of the task's own."""

from capdr._kernel import Playback, find_loop
from capdr._search.answer import Counterexample
from capdr._search.task import Task
from witness import Circuit


def narrow(run: Counterexample, extended: Circuit, circuit: Circuit) -> Counterexample:
    distance = extended.latches.start - circuit.latches.start
    initial = [lit - distance for lit in run.initial if lit - distance & ~1 in circuit.latches]
    end = circuit.inputs.stop
    return Counterexample(initial, [[lit for lit in step if lit < end] for step in run.inputs])


def is_failure(task: Task, run: Counterexample) -> bool:
    """Whether it raises a bad literal or has a fair loop."""
    circuit = task.circuit
    task.charge(len(run.inputs) * circuit.variable_count)
    return bool(
        find_loop(circuit, run.initial, run.inputs)
        or (circuit.bads and Playback(circuit, run.initial, run.inputs).failure)
    )
