"""Simulates a trace, and names what happens in it."""

from collections.abc import Iterator

from witness import Circuit, Trace
from witness.circuit import cone
from witness.evaluation import evaluate
from witness.names import input_names, latch_names, output_names, property_names
from witness.text import printable


def named_signals(model: Circuit) -> dict[str, int]:
    """The literal of each input, latch and output. Of those with one name, the first keeps it."""
    signals: dict[str, int] = {}
    names = [*input_names(model), *latch_names(model), *output_names(model)]
    for name, literal in zip(names, [*model.inputs, *model.latches, *model.outputs], strict=True):
        while signals.setdefault(name, literal) != literal:
            name += "'"
    return signals


def simulate(model: Circuit, trace: Trace) -> Iterator[list[int]]:
    """For each step, the value of each literal."""
    gates = cone(model, [*model.nexts, *model.outputs, *model.bads])
    state = trace.initial_state
    for inputs in trace.inputs:
        yield (values := evaluate(model, gates, inputs + state))
        state = "".join(["01"[values[literal]] for literal in model.nexts])


def named_steps(model: Circuit, trace: Trace) -> list[dict[str, bool]]:
    signals = dict(zip(property_names(model), model.properties, strict=True)) | named_signals(model)
    return [
        {name: bool(values[literal]) for name, literal in signals.items()}
        for values in simulate(model, trace)
    ]


def describe_failure(model: Circuit, trace: Trace) -> str:
    name = property_names(model)[trace.properties[0]]
    return f"{printable(name)} fails in step {len(trace.inputs) - 1}"
