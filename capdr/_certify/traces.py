"""Carries a run of the reduced circuit back to the model."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from capdr._kernel import Playback, close_loop, find_loop
from capdr._reduce.reduction import Reduction
from capdr._search.answer import Counterexample
from capdr._system.work import GaveUpError
from witness import Trace
from witness.circuit import TRUE

_CACHED_LINES = 256
# The checker evaluates every gate in every step of a lasso.
_MOST_GATE_STEPS = 2_000_000_000
_MOST_REPEATED_STEPS = 1 << 22


def restore_trace(reduction: Reduction, run: Counterexample) -> Trace:
    circuit = reduction.circuit
    failure = Playback(circuit, run.initial, run.inputs).failure
    if not failure and circuit.justice and (loop := find_loop(circuit, run.initial, run.inputs)):
        return _lasso(reduction, run, *loop)
    # A run that does not fail goes to the checker all the same, which alone rejects.
    last, position = failure or (len(run.inputs), 0)
    return Trace([position], *_lines(reduction, run.initial, run.inputs[: last + 1]))


def _lasso(reduction: Reduction, run: Counterexample, start: int, end: int, position: int) -> Trace:
    """The latches that preprocessing removed must return too, which may take several rounds."""
    base, restore = reduction.base, reduction.restore
    steps = min(_MOST_GATE_STEPS // base.variable_count, _MOST_REPEATED_STEPS)
    most_rounds = 2 + steps // (end - start)
    inputs = [*map(restore, run.inputs[:end])]
    fixed = restore(reduction.circuit.inputs)
    if not (closed := close_loop(base, fixed, restore(run.initial), inputs, start, most_rounds)):
        raise GaveUpError(
            f"found latches that do not return within {most_rounds} rounds of the loop"
        )
    rounds, helpers = closed
    initial, lines = _lines(reduction, run.initial, run.inputs[:end], helpers)
    return Trace([], initial, lines[:start] + rounds * lines[start:], justice=[position])


def _lines(
    reduction: Reduction,
    initial: Sequence[int],
    inputs: Sequence[Sequence[int]],
    always: Sequence[int] = (),
) -> tuple[str, list[str]]:
    """`always` are further inputs of the model that are true in every step."""
    model = reduction.model

    @lru_cache(maxsize=_CACHED_LINES)  # Very long traces have few inputs, and repeat themselves.
    def line(step: tuple[int, ...]) -> str:
        return _bits(model.inputs, [*always, *reduction.restore(step)])

    set_at_reset = (
        latch for latch, reset in zip(model.latches, model.resets, strict=True) if reset == TRUE
    )
    state = _bits(model.latches, [*set_at_reset, *reduction.restore(initial)])
    return state, [*map(line, map(tuple, inputs))]


def _bits(signals: range, true: Iterable[int]) -> str:
    row = bytearray(b"0" * len(signals))
    for literal in true:
        if literal in signals:
            row[signals.index(literal)] = ord("1")
    return row.decode()
