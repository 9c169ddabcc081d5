"""Spells out a run of the model."""

from collections.abc import Iterable
from functools import lru_cache

from capdr._kernel import latch_histories
from capdr._reduce.counterexample import Counterexample
from capdr._tuning import certificates as tuned
from witness import Circuit, Trace
from witness.circuit import TRUE

_CACHED_LINES = 256


def to_trace(model: Circuit, run: Counterexample) -> Trace:
    @lru_cache(maxsize=_CACHED_LINES)  # Very long traces have few inputs, and repeat themselves.
    def line(step: tuple[int, ...]) -> str:
        return _bits(model.inputs, step)

    pairs = zip(model.latches, model.resets, strict=True)
    state = _bits(
        model.latches, [*(latch for latch, reset in pairs if reset == TRUE), *run.initial]
    )
    # A run that does not fail goes to the checker all the same, which alone rejects.
    lines, failed = [*map(line, map(tuple, run.inputs))], [run.failed or 0]
    return (
        Trace(failed, state, lines) if run.loop is None else Trace([], state, lines, justice=failed)
    )


def histories(model: Circuit, run: Counterexample) -> list[int]:
    """What lets the checker evaluate all steps at once, where that pays and fits into memory."""
    steps = len(run.inputs)
    size = model.variable_count * (tuned.BYTES_PER_SIGNAL + steps / 4) + model.latch_count * steps
    if run.loop is not None or steps < tuned.FEWEST_STEPS_AT_ONCE or size > tuned.BYTES_AT_ONCE:
        return []
    return [int(history, 2) for history in latch_histories(model, run.initial, run.inputs)]


def _bits(signals: range, true: Iterable[int]) -> str:
    row = bytearray(b"0" * len(signals))
    for literal in true:
        if literal in signals:
            row[signals.index(literal)] = ord("1")
    return row.decode()
