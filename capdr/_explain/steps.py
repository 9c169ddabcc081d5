"""Simulates a trace, and names what happens in it."""

from collections.abc import Iterator, Sequence

from capdr._read.goals import COVER
from witness import Circuit, Trace
from witness.evaluation import simulate, simulate_loop
from witness.models import Model
from witness.names import input_names, justice_names, latch_names, output_names, property_names
from witness.text import printable
from witness.words.trace import WordTrace


def named_signals(model: Circuit) -> dict[str, int]:
    """The literal of each input, latch and output. Of those with one name, the first keeps it."""
    signals: dict[str, int] = {}
    names = [*input_names(model), *latch_names(model), *output_names(model)]
    for name, literal in zip(names, [*model.inputs, *model.latches, *model.outputs], strict=True):
        while signals.setdefault(name, literal) != literal:
            name += "'"
    return signals


def signal_values(
    model: Circuit, trace: Trace, literals: Sequence[int]
) -> Iterator[dict[int, int]]:
    """For each step, the value of each of the literals."""
    for values in simulate(model, trace.initial_state, trace.inputs, literals):
        yield dict(zip(literals, values, strict=True))


def named_steps(model: Circuit, trace: Trace) -> list[dict[str, bool]]:
    signals = dict(zip(property_names(model), model.properties, strict=True)) | named_signals(model)
    return [
        {name: bool(values[literal]) for name, literal in signals.items()}
        for values in signal_values(model, trace, [*signals.values()])
    ]


def loop_start(model: Circuit, trace: Trace) -> int | None:
    return simulate_loop(model, trace.initial_state, trace.inputs, [])[1] if trace.justice else None


def describe_failure(model: Circuit, trace: Trace) -> str:
    return failure_line(model, trace, len(trace.inputs), loop_start(model, trace))


def failure_line(model: Model, trace: Trace | WordTrace, steps: int, loop: int | None) -> str:
    if trace.justice:
        name = printable(justice_names(model)[trace.justice[0]])
        return f"{name} fails if steps {loop} to {steps - 1} repeat for ever"
    name = printable(property_names(model)[trace.properties[0]])
    event = "is reached" if name.startswith(COVER) else "fails"
    return f"{name.removeprefix(COVER)} {event} in step {steps - 1}"
