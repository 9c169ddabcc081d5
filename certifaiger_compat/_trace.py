"""Checks a trace by simulating the model as it was read."""

from collections.abc import Iterator, Sequence
from itertools import compress, islice

from certifaiger_compat._rejection import RejectedError
from witness import Circuit, Trace
from witness.circuit import TRUE
from witness.evaluation import simulate


def check_trace(model: Circuit, trace: Trace) -> None:
    """A trace starts at reset and meets all constraints until its properties have failed."""
    _check_shape(model, trace)
    state = list(trace.initial_state)
    for latch in trace.open_latches:
        state[latch] = "1" if model.resets[latch] == TRUE else "0"  # As aigsim reads an x.

    def run(watched: Sequence[int], steps: int) -> Iterator[Sequence[int]]:
        return simulate(model, "".join(state), trace.inputs[:steps], watched)

    def rejection(obligation: str, cause: str, step: int) -> RejectedError:
        latches = next(islice(run(model.latches, step + 1), step, None))
        shown = "".join("01"[value] for value in latches)
        lines = [f"step {step} latches: {shown}", f"step {step} inputs: {trace.inputs[step]}"]
        return RejectedError(obligation, cause, lines)

    # A latch that is its own reset agrees with it, and would only widen the cone.
    resets = {n: reset for n, reset in enumerate(model.resets) if reset != model.latches[n]}
    for latch, value in zip(resets, next(run([*resets.values()], 1)), strict=True):
        if value != int(state[latch]):
            raise rejection("Reset", f"latch l{latch} differs from its reset", 0)

    # Watched are the negated constraints, then the claimed properties: mostly, none is true.
    watched = [constraint ^ 1 for constraint in model.constraints]
    watched += [model.properties[position] for position in trace.properties]
    unraised = set(trace.properties)
    for step, values in enumerate(run(watched, len(trace.inputs))):
        if not any(values):
            continue
        if (broken := values.index(True)) < len(model.constraints):
            raise rejection("Constraint", f"c{broken} is false in step {step}", step)
        unraised -= set(compress(trace.properties, values[len(model.constraints) :]))
        if not unraised:
            return
    raise rejection("Bad state", f"the trace ends without raising b{min(unraised)}", step)


def _check_shape(model: Circuit, trace: Trace) -> None:
    if max(trace.properties) >= len(model.properties):
        raise RejectedError("Shape", f"the model has no property b{max(trace.properties)}")
    if len(trace.initial_state) != model.latch_count:
        cause = f"{len(trace.initial_state)} initial values for {model.latch_count} latches"
        raise RejectedError("Shape", cause)
    if not trace.inputs:
        raise RejectedError("Shape", "the trace has no step")
    for step, inputs in enumerate(trace.inputs):
        if len(inputs) != model.input_count:
            cause = f"{len(inputs)} values for {model.input_count} inputs in step {step}"
            raise RejectedError("Shape", cause)
