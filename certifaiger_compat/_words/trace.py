"""Checks a BTOR2 trace by simulating the model as it was read."""

from itertools import islice

from certifaiger_compat._rejection import RejectedError
from witness import WordModel
from witness.words.evaluation import loop_start, simulate
from witness.words.memory import Memory, Value
from witness.words.trace import WordTrace, is_free


def check_word_trace(model: WordModel, trace: WordTrace) -> None:
    claims = ("b", trace.properties, model.bads), ("j", trace.justice, model.justice)
    for kind, positions, properties in claims:
        if (highest := max(positions, default=-1)) >= len(properties):
            raise RejectedError("Shape", f"the model has no property {kind}{highest}")
    _check_given_states(model, trace)
    unraised = {position: model.bads[position] for position in trace.properties}
    recurring = {f"f{n}": node for n, node in enumerate(model.fairness) if trace.justice}
    for position in trace.justice:
        recurring |= {f"node {n} of j{position}": x for n, x in enumerate(model.justice[position])}
    watched = [*model.constraints, *unraised.values(), *recurring.values()]
    last_true: dict[int, int] = {}
    for step, values in enumerate(simulate(model, trace.frames, watched)):
        if 0 in values[: len(model.constraints)]:
            raise RejectedError("Constraint", f"c{values.index(0)} is false in step {step}")
        last_true |= {node: step for node, value in zip(watched, values, strict=True) if value}
        unraised = {position: node for position, node in unraised.items() if node not in last_true}
        if not unraised and not trace.justice:
            return
    if unraised:
        raise RejectedError("Bad state", f"the trace ends without raising b{min(unraised)}")
    if (start := loop_start(model, trace.frames)) is None:
        raise RejectedError("Loop", "the state after the last step is none of the earlier ones")
    for name, node in recurring.items():
        if last_true.get(node, -1) < start:
            raise RejectedError("Loop", f"{name} is false in every step from {start} on")


def _check_given_states(model: WordModel, trace: WordTrace) -> None:
    """A trace may also list states that are not free, if it has them right."""
    frames = trace.frames
    bound = sorted(
        {
            leaf
            for step, frame in enumerate(frames)
            for leaf in frame
            if not is_free(model, leaf, step)
        }
    )
    for step, values in enumerate(
        islice(simulate(model, frames, bound), len(frames) * bool(bound))
    ):
        for state, actual in zip(bound, values, strict=True):
            if state in frames[step] and not _agrees(frames[step][state], actual):
                cause = f"state {model.states.index(state)} has another value in step {step}"
                raise RejectedError("Transition" if step else "Reset", cause)


def _agrees(given: Value, actual: Value) -> bool:
    if isinstance(given, Memory) and isinstance(actual, Memory):
        return all(_agrees(cell, actual.read(address)) for address, cell in given.cells.items())
    return given == actual
