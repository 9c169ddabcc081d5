"""Gives cores to the sweep and to the groups of properties, and hands on each result."""

import logging
import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from capdr._read.selection import Property
from capdr._run.each.agenda import Agenda, Group
from capdr._run.each.ledger import Ledger
from capdr._run.each.question import Questions, Reply
from capdr._run.each.sweep import Finding, Progress, Sweep
from capdr._system.supervisor import Supervisor
from capdr._system.worker import Failure, Question, Worker, ask_parent
from capdr._tuning import assertions as tuned
from witness.circuit import Clause

_log = logging.getLogger(__name__)


class Survey:
    def __init__(self, supervisor: Supervisor, questions: Questions, ledger: Ledger) -> None:
        self._supervisor, self._questions, self._ledger = supervisor, questions, ledger
        self._options = questions.setup.options
        self._agenda = Agenda([*ledger.properties], ledger.results)
        self._findings: deque[Finding] = deque()
        self._facts: dict[Clause, None] = {}
        self._next_steps: dict[Worker, Callable[[Any], None]] = {}
        self._cores: dict[Worker, int] = {}
        self._groups: dict[Worker, Group] = {}
        self._waiting_sweep: Worker | None = None
        self.reached: set[Property] = set()
        """The antecedents that the sweep has seen to hold."""

    def run(self) -> None:
        supervisor, ledger = self._supervisor, self._ledger
        supervisor.activity = ledger
        if self._questions.swept and self._options.engine in ("portfolio", "bmc"):
            wanted = {each: each in ledger.properties for each in self._questions.swept}
            sweep = Sweep(self._questions.setup, wanted, ask_parent)
            self._start("the sweep", sweep.run, 1, lambda _: None)
        while not ledger.is_complete:
            self._deal()
            worker, message = supervisor.wait()
            if isinstance(message, Question):
                self._on_news(worker, message.content)
                continue
            if worker is self._waiting_sweep:
                self._waiting_sweep = None
            self._forget(worker)(message)
            for other, group in [*self._groups.items()]:
                if all(each in ledger.results for each in group.properties):
                    supervisor.dismiss(other)
                    self._forget(other)
        supervisor.dismiss_all()

    def _deal(self) -> None:
        while (free := self._options.jobs - sum(self._cores.values())) > 0:
            if self._findings:
                finding, seconds = self._findings.popleft(), self._supervisor.elapsed()
                check = partial(self._questions.check, finding, seconds)
                self._start("the checker", check, 1, self._on_check)
            elif sweep := self._waiting_sweep:
                self._waiting_sweep, self._cores[sweep] = None, 1
                sweep.reply(None)
            elif self._supervisor.remaining() > 2 * tuned.SECONDS_TO_REPORT and (
                group := self._agenda.take()
            ):
                self._ask(group, max(1, free // (1 + len(self._agenda))))
            else:
                return

    def _ask(self, group: Group, cores: int) -> None:
        supervisor = self._supervisor
        is_last = len(group.properties) == 1 and not self._cores and not len(self._agenda)
        seconds = supervisor.remaining() - tuned.SECONDS_TO_REPORT
        share = replace(
            self._options,
            jobs=cores,
            time_limit=seconds if seconds < math.inf else None,
            memory_limit=max(1, supervisor.megabytes * cores // self._options.jobs),
        )
        work = math.inf if is_last else group.work
        ask = partial(self._questions.ask, group.properties, share, [*self._facts], work)
        self._groups[self._start("a search", ask, cores, partial(self._on_reply, group))] = group

    def _start(
        self, name: str, function: Callable[[], object], cores: int, then: Callable[[Any], None]
    ) -> Worker:
        worker = self._supervisor.start(name, function)
        self._next_steps[worker], self._cores[worker] = then, cores
        return worker

    def _forget(self, worker: Worker) -> Callable[[Any], None]:
        del self._cores[worker]
        self._groups.pop(worker, None)
        return self._next_steps.pop(worker)

    def _on_news(self, sweep: Worker, news: Finding | Progress) -> None:
        self._waiting_sweep, self._cores[sweep] = sweep, 0
        if isinstance(news, Progress):
            self._ledger.deepen(news.safe, news.step)
        elif news.certificate:
            self._findings.append(news)
        else:
            self.reached.add(news.subject)

    def _on_check(self, reply: Reply | Failure) -> None:
        if isinstance(reply, Failure):
            _log.warning("%s; the others go on", reply.cause)
        else:
            self._ledger.settle(reply.properties, reply.result, reply.waveform)

    def _on_reply(self, group: Group, reply: Reply | Failure) -> None:
        if isinstance(reply, Failure):
            reply = Reply(group.properties, self._ledger.unknown(f"a search {reply.cause}"))
        result = reply.result
        if result.depth is not None:
            self._ledger.deepen(group.properties, result.depth)
        # If the engines give up on a group, they may still do for its members.
        has_failed = result.verdict == "unknown" and not result.bounded
        if not reply.is_final or (has_failed and len(group.properties) > 1):
            self._agenda.postpone(replace(group, is_whole=group.is_whole and not reply.is_final))
            return
        self._ledger.settle(reply.properties, result, reply.waveform)
        self._facts |= dict.fromkeys(reply.facts)
        self._agenda.go_on(group)
