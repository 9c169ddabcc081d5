"""A counterexample of either kind of model, and the ways to show it."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from capdr._explain.steps import describe_failure, named_steps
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


def read_run(model: Model, certificate: bytes) -> Run:
    cursor = Cursor(certificate, "the trace")
    if isinstance(model, WordModel):
        run = WordRun(model, parse_word_trace(cursor, model))
        return Run(run.steps, run.failure, run.waveform)
    trace = parse_trace(cursor)
    steps, failure = partial(named_steps, model, trace), partial(describe_failure, model, trace)
    return Run(steps, failure, partial(format_waveform, model, trace))
