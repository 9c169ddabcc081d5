"""Runs the logged job again, and compares each of its events with the log's."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

from capdr._certify.certificate import Certificate, make_certificate
from capdr._certify.lifting import is_minimizable
from capdr._certify.minimize.budget import Budget
from capdr._certify.worth import smaller
from capdr._reduce.facts import Batch
from capdr._reduce.stack import Stack
from capdr._run.job import Line, run_job
from capdr._run.replay.header import encode, footer, header
from capdr._run.replay.reader import Footer, LogReader
from capdr._run.setup import Setup, prepare
from capdr._search.task import Answer, Lemma
from capdr._system.work import GaveUpError
from witness.models import Model
from witness.text import printable

_SHOWN_CHARACTERS = 200


@dataclass(frozen=True)
class Replayed:
    note: str
    diverged: bool = False
    certificate: Certificate | None = None
    """The reproduced certificate or the log's own, which has yet to be checked."""


class _EndError(Exception):
    def __init__(self, outcome: Replayed) -> None:
        self.outcome = outcome


def replay(model: Model, path: str | os.PathLike[str]) -> Replayed:
    """Raises InputError for a malformed log."""
    try:
        return _Replayer(model, LogReader(path)).run()
    except _EndError as end:
        return end.outcome


class _Replayer(Line):
    def __init__(self, model: Model, log: LogReader) -> None:
        super().__init__(lambda work: None)
        self.record, self.trade = self._compare, self._imports
        self._log = log
        self._header = logged = log.take_header()
        # The witness circuit mentions its model's file.
        model = replace(model, name=logged.model_name, sha256=logged.model_sha256)
        self._setup = Setup(model, prepare(model), logged.options, logged.ranker)
        self._own_header = header(self._setup)
        self._events = 0
        self._footer: Footer | None = None

    def run(self) -> Replayed:
        logged, own = self._header, self._own_header
        if own["model"]["circuit"] != logged.circuit:
            self._diverge(f"it was written for another model, {logged.model_name}")
        if own["preprocessed"] != logged.preprocessed:
            self._diverge("preprocessing gives another circuit")
        if not logged.job:
            self._diverge("this version does not have its engine")
        self._stop_if_truncated()
        try:
            stack, answer = run_job(logged.job, self._setup, self)
        except GaveUpError as error:
            self._diverge(f"the log goes on, but the engine {error}")
        if (last := self._log.take_footer()) is None:
            self._diverge(f"the log has {_shown(self._log.take())}, but the engine has answered")
        self._footer, certificate = last, self._certificate(stack, answer, last)
        if footer(certificate, 0)["certificate"] != last.certificate:
            self._diverge("all events agree, but the certificate differs")
        note = f"all {self._events} events and the certificate agree"
        return Replayed(note, certificate=certificate)

    def take_facts(self) -> list[Batch]:
        self.news = self._log.upcoming_facts()
        return super().take_facts()

    def _imports(self, _given: Sequence[Lemma]) -> Sequence[Lemma]:
        return self._log.upcoming_imports()

    def _certificate(self, stack: Stack, answer: Answer, last: Footer) -> Certificate:
        options = self._setup.options
        first = make_certificate(stack, answer, options)
        if not (last.minimized and is_minimizable(stack, answer)):
            return first
        budget = Budget.after_search(
            options.minimize, last.work or self.status.work, options.objective
        )
        budget.seed = last.seed
        budget.halt = math.inf if last.halt is None else last.halt
        return smaller(first, make_certificate(stack, answer, options, budget), options.minimize)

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
        """What another version wrote need not repeat here, and its answer can still be checked."""
        note = f"diverges at line {self._log.line_number}: {cause}"
        if (versions := self._header.versions) != self._own_header["versions"]:
            writer = " with ".join(f"{tool} {version}" for tool, version in versions.items())
            note += f"; it was written by {writer}, which can repeat it"
            last = self._footer or self._log.skip_to_footer()
            if last and last.data:
                stored = Certificate(last.verdict, last.data, size=0)
                note = f"the log {note}; its own certificate was checked instead"
                raise _EndError(Replayed(printable(note), certificate=stored))
        raise _EndError(Replayed(printable(note), diverged=True))


def _shown(line: bytes) -> str:
    text = line.decode(errors="replace")
    return text if len(text) <= _SHOWN_CHARACTERS else f"{text[:_SHOWN_CHARACTERS]}..."
