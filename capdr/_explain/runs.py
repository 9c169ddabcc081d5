"""A counterexample of either kind of model, and the ways to show it."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from capdr._explain.bits import CircuitRun
from capdr._explain.hints import hints
from capdr._explain.testbench import format_testbench
from capdr._explain.waveform import format_waveform
from capdr._explain.words import WordRun
from witness import WordModel
from witness.models import Model
from witness.text import Cursor
from witness.trace import parse_trace
from witness.words.trace import parse_word_trace


class Run(NamedTuple):
    steps: Callable[[], list[dict[str, Any]]]
    failure: Callable[[], str]
    waveform: Callable[[], str]
    testbench: Callable[[], str]
    hints: Callable[[], list[str]]


def read_run(model: Model, certificate: bytes) -> Run:
    cursor = Cursor(certificate, "the trace")
    run = (
        WordRun(model, parse_word_trace(cursor, model))
        if isinstance(model, WordModel)
        else CircuitRun(model, parse_trace(cursor))
    )
    shown = partial(format_waveform, run), partial(format_testbench, run), partial(hints, run)
    return Run(run.steps, run.failure, *shown)
