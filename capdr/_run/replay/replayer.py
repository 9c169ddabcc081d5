"""Runs the logged engine again, and compares each of its events with the log's."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

from capdr._certify.certificate import Certificate, is_minimizable, make_certificate
from capdr._certify.minimize.budget import Budget
from capdr._kernel import System
from capdr._reduce.reduction import reduce_model
from capdr._run.replay.header import circuit_hash, encode, footer, header
from capdr._run.replay.reader import LogReader
from capdr._run.setup import Setup
from capdr._system.work import GaveUpError, Meter, limited
from witness.models import Model
from witness.text import printable

_SHOWN_CHARACTERS = 200


@dataclass(frozen=True)
class Replayed:
    note: str
    diverged: bool = False
    certificate: Certificate | None = None
    """The reproduced certificate, which has yet to be checked."""


class _EndError(Exception):
    def __init__(self, outcome: Replayed) -> None:
        self.outcome = outcome


def replay(model: Model, path: str | os.PathLike[str]) -> Replayed:
    """Raises InputError for a malformed log."""
    try:
        return _Replayer(model, LogReader(path)).run()
    except _EndError as end:
        return end.outcome


class _Replayer:
    def __init__(self, model: Model, log: LogReader) -> None:
        self._log = log
        self._header = logged = log.take_header()
        # The witness circuit mentions its model's file.
        model = replace(model, name=logged.model_name, sha256=logged.model_sha256)
        self._setup = Setup(reduce_model(model), logged.options, logged.ranker)
        self._events = 0

    def run(self) -> Replayed:
        setup, logged = self._setup, self._header
        if circuit_hash(setup.reduction.model) != logged.circuit:
            self._diverge(f"it was written for another model, {logged.model_name}")
        if circuit_hash(setup.reduction.circuit) != logged.preprocessed:
            self._diverge("preprocessing gives another circuit")
        self._stop_if_truncated()
        meter = Meter(limited(math.inf))
        task = setup.task(meter.charge)
        if logged.engine.trades:
            system = System(logged.engine.question(task), logged.engine.trades == "signals")
            signals = {2 * variable for variable in system.state_variables()}
            task = replace(task, trade=lambda _: self._log.upcoming_imports(signals))
        try:
            answer = logged.engine.run(replace(task, record=self._compare))
        except GaveUpError as error:
            self._diverge(f"the log goes on, but the engine {error}")
        if (last := self._log.take_footer()) is None:
            self._diverge(f"the log has {_shown(self._log.take())}, but the engine has answered")
        budget = None
        if last.minimized and is_minimizable(answer):
            budget = Budget.after_search(setup.options.minimize, meter.work)
            budget.halt = math.inf if last.halt is None else last.halt
            budget.keeps_latches = logged.versions.get("capdr") == "0.1.0"
        certificate = make_certificate(setup.reduction, answer, setup.options, budget)
        if footer(certificate)["certificate"] != last.certificate:
            self._diverge("all events agree, but the certificate differs")
        return Replayed(
            f"all {self._events} events and the certificate agree", certificate=certificate
        )

    def _compare(self, event: Sequence[object]) -> None:
        actual, expected = encode(event).encode(), self._log.take()
        if actual != expected and self._log.parse(actual) != self._log.parse(expected):
            self._diverge(f"the log has {_shown(expected)}, the replay {_shown(actual)}")
        self._events += 1
        self._stop_if_truncated()

    def _stop_if_truncated(self) -> None:
        if self._log.upcoming is None:
            note = (
                f"the log is truncated: its {self._events} events agree, but reach no certificate"
            )
            raise _EndError(Replayed(note))

    def _diverge(self, cause: str) -> NoReturn:
        note = f"diverges at line {self._log.line_number}: {cause}"
        if (versions := self._header.versions) != header(self._setup)["versions"]:
            note += f" (written by {', '.join(f'{tool} {v}' for tool, v in versions.items())})"
        raise _EndError(Replayed(printable(note), diverged=True))


def _shown(line: bytes) -> str:
    text = line.decode(errors="replace")
    return text if len(text) <= _SHOWN_CHARACTERS else f"{text[:_SHOWN_CHARACTERS]}..."
