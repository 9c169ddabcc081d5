"""Checks a trace by simulating the model as it was read."""

from certifaiger_compat._rejection import RejectedError
from witness import Circuit, Trace
from witness.circuit import cone
from witness.evaluation import evaluate


def check_trace(model: Circuit, trace: Trace) -> None:
    """A trace starts at reset and meets all constraints until its properties have failed."""
    _check_shape(model, trace)
    gates = cone(model, [*model.nexts, *model.resets, *model.constraints, *model.properties])
    unraised = set(trace.properties)
    state = trace.initial_state
    for step, inputs in enumerate(trace.inputs):
        values = evaluate(model, gates, inputs + state)
        shown = [f"step {step} latches: {state}", f"step {step} inputs: {inputs}"]
        if step == 0:
            for latch, reset in enumerate(model.resets):
                if values[reset] != int(state[latch]):
                    raise RejectedError("Reset", f"latch l{latch} differs from its reset", shown)
        for position, constraint in enumerate(model.constraints):
            if not values[constraint]:
                raise RejectedError("Constraint", f"c{position} is false in step {step}", shown)
        unraised = {position for position in unraised if not values[model.properties[position]]}
        if not unraised:
            return
        state = "".join(["01"[values[literal]] for literal in model.nexts])
    raise RejectedError("Bad state", f"the trace ends without raising b{min(unraised)}", shown)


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
