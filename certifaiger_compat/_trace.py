"""Checks a trace by simulating the model as it was read."""

from collections.abc import Iterator, Sequence
from itertools import compress, islice

from certifaiger_compat._rejection import RejectedError
from witness import Circuit, Trace
from witness.circuit import TRUE
from witness.evaluation import simulate, simulate_at_once, simulate_loop


def check_trace(model: Circuit, trace: Trace, histories: Sequence[int] = ()) -> None:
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

    if trace.justice:
        _check_loop(model, trace, "".join(state))
    if not trace.properties:
        return

    # Watched are the negated constraints, then the claimed properties: mostly, none is true.
    watched = [constraint ^ 1 for constraint in model.constraints]
    watched += [model.properties[position] for position in trace.properties]
    unraised = set(trace.properties)
    guessed = histories and simulate_at_once(
        model, "".join(state), trace.inputs, watched, histories
    )
    for step, values in enumerate(guessed or run(watched, len(trace.inputs))):
        if not any(values):
            continue
        if (broken := values.index(True)) < len(model.constraints):
            raise rejection("Constraint", f"c{broken} is false in step {step}", step)
        unraised -= set(compress(trace.properties, values[len(model.constraints) :]))
        if not unraised:
            return
    raise rejection("Bad state", f"the trace ends without raising b{min(unraised)}", step)


def _check_loop(model: Circuit, trace: Trace, initial_state: str) -> None:
    """The run returns to an earlier state, and raises all that must recur from there on."""
    recurring = {f"f{n}": literal for n, literal in enumerate(model.fairness)}
    for position in trace.justice:
        recurring |= {
            f"literal {n} of j{position}": x for n, x in enumerate(model.justice[position])
        }
    watched = [*model.constraints, *recurring.values()]
    steps, start = simulate_loop(model, initial_state, trace.inputs, watched)
    for step, values in enumerate(steps):
        if 0 <= (broken := values.find(0)) < len(model.constraints):
            raise RejectedError("Constraint", f"c{broken} is false in step {step}")
    if start is None:
        raise RejectedError("Loop", "the state after the last step is none of the earlier ones")
    for column, name in enumerate(recurring, len(model.constraints)):
        if not any(values[column] for values in islice(steps, start, None)):
            raise RejectedError("Loop", f"{name} is false in every step from {start} on")


def _check_shape(model: Circuit, trace: Trace) -> None:
    claims = ("b", trace.properties, model.properties), ("j", trace.justice, model.justice)
    for kind, positions, properties in claims:
        if (highest := max(positions, default=-1)) >= len(properties):
            raise RejectedError("Shape", f"the model has no property {kind}{highest}")
    if len(trace.initial_state) != model.latch_count:
        cause = f"{len(trace.initial_state)} initial values for {model.latch_count} latches"
        raise RejectedError("Shape", cause)
    if not trace.inputs:
        raise RejectedError("Shape", "the trace has no step")
    for step, inputs in enumerate(trace.inputs):
        if len(inputs) != model.input_count:
            cause = f"{len(inputs)} values for {model.input_count} inputs in step {step}"
            raise RejectedError("Shape", cause)
