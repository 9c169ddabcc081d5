"""A failing run of a circuit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from capdr._kernel import Playback, find_loop
from witness import Circuit


@dataclass(frozen=True)
class Counterexample:
    """Literals that are true in the first state and in each step. Other signals may be 0.

    The run raises a bad literal, or has a loop in which a justice property fails. An engine need
    not say which.
    """

    initial: Sequence[int]
    inputs: Sequence[Sequence[int]]
    failed: int | None = None
    """The position of the bad literal that the last step raises, or of the justice property."""
    loop: int | None = None
    """The step to which the last one leads back, if a justice property fails."""
    decisive: Sequence[int] | None = None
    """The inputs and latches whose values may matter to the failure, unless all may."""


def settled(circuit: Circuit, run: Counterexample) -> Counterexample:
    """The run up to its failure, and saying which that is. One that does not fail is unchanged."""
    if run.failed is not None:
        return run
    if failure := circuit.bads and Playback(circuit, run.initial, run.inputs).failure:
        return replace(run, inputs=run.inputs[: failure[0] + 1], failed=failure[1])
    if loop := circuit.justice and find_loop(circuit, run.initial, run.inputs):
        start, end, position = loop
        return replace(run, inputs=run.inputs[:end], failed=position, loop=start)
    return run


def narrowed(run: Counterexample, extended: Circuit, circuit: Circuit) -> Counterexample:
    """The run of a circuit from that of one with further inputs, latches and bad literals."""
    distance, end = extended.latches.start - circuit.latches.start, circuit.inputs.stop
    initial = [lit - distance for lit in run.initial if lit - distance & ~1 in circuit.latches]
    inputs = [[lit for lit in step if lit < end] for step in run.inputs] if distance else run.inputs
    return settled(circuit, Counterexample(initial, inputs))
