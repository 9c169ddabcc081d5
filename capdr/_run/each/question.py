"""What the workers of a survey do: decide a group of properties, or check a trace of the sweep."""

import logging
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from capdr._certify.certificate import objection
from capdr._options import Options
from capdr._read.selection import Property
from capdr._reduce.bits.first_cycle import first_cycle
from capdr._reduce.bits.reduction import cut
from capdr._reduce.renaming import Renamed
from capdr._reduce.stack import Shared
from capdr._run.each.parts import Parts
from capdr._run.each.sweep import Finding
from capdr._run.race import Race
from capdr._run.result import Effort, Result, certified
from capdr._run.setup import Setup, prepare
from capdr._run.shortening import shorten
from capdr._run.verify import conclude
from capdr._system.signals import StoppedError
from capdr._system.supervisor import LOGGER, Supervisor
from capdr._system.work import GaveUpError
from witness import Circuit
from witness.circuit import Clause, literal_array
from witness.models import Model

_CLAIM = re.compile(rb"^[bj](\d+)$", re.MULTILINE)


@dataclass(frozen=True)
class Reply:
    properties: Sequence[Property]
    """Those that the result is about: the one that fails, or else the whole group."""
    result: Result
    """Without its model, which the parent has."""
    waveform: str | None = None
    facts: Sequence[Clause] = ()
    is_final: bool = True
    """Otherwise more work may settle it."""


@dataclass(frozen=True)
class Questions:
    parts: Parts
    setup: Setup
    """That of the model with all of `swept`, whose reduction each group starts from."""
    swept: Sequence[Property]
    shortens: bool
    with_waveforms: bool

    def ask(
        self, group: Sequence[Property], options: Options, facts: Sequence[Clause], work: float
    ) -> Reply:
        """The options have this worker's share of the limits."""
        LOGGER.setLevel(logging.WARNING)
        model, stopped = self.parts.model(group), None
        supervisor = Supervisor(options.time_limit, options.memory_limit)
        setup = Setup(model, self._prepare(model, group), options, self.setup.ranker)
        setup = setup.knowing(facts) if facts else setup
        race = Race(supervisor, setup, work_limit=work)
        try:
            with supervisor:
                race.run()
                if self.shortens:
                    shorten(supervisor, setup, race)
        except StoppedError as error:
            stopped = str(error)
        result = conclude(race, setup, stopped, supervisor.elapsed())
        if race.win and result.verdict == "sat":
            claim = _CLAIM.search(race.win.certificate.data)
            assert claim
            finding = Finding(group[int(claim[1])], race.win.certificate, race.win.offer.work)
            return self._failure(finding, result)
        is_spent = race.exhausted or supervisor.remaining() <= 0
        is_final = bool(race.win) or result.bounded or not is_spent
        learnt = race.win.certificate.facts if race.win else None
        return Reply(group, replace(result, model=None), None, learnt or (), is_final)

    def check(self, finding: Finding, search_seconds: float) -> Reply:
        assert finding.certificate
        effort, start = Effort("bmc", finding.work, search_seconds, 0, 0), time.monotonic()
        alone = self.parts.model([finding.subject])
        certificate = replace(finding.certificate, data=_as_first(finding.certificate.data))
        if refusal := objection(alone, certificate):
            raise GaveUpError(f"the checker rejected a trace: {refusal}")
        effort = effort._replace(check_seconds=time.monotonic() - start)
        result = certified(alone, certificate, effort, self.setup.options, self.setup.ranker.name)
        return self._with_waveform(finding.subject, result)

    def _failure(self, finding: Finding, result: Result) -> Reply:
        """The group's trace, as one of the property that it claims."""
        reply = self.check(finding, 0)
        return replace(reply, result=replace(reply.result, statistics=result.statistics))

    def _with_waveform(self, subject: Property, result: Result) -> Reply:
        waveform = result.waveform() if self.with_waveforms else None
        return Reply([subject], replace(result, model=None), waveform)

    def _prepare(self, model: Model, group: Sequence[Property]) -> Shared:
        """A circuit's equal signals have been merged once for all. Only the cone is cut anew."""
        if not isinstance(model, Circuit) or model.justice:
            return prepare(model)
        first, last = self.setup.stack.stages
        assert first.place and last.place and isinstance(last.reduced, Renamed)
        base, merged = first_cycle(model), last.reduced.problem
        bads = dict(zip(self.swept, merged.bads, strict=True))
        problem = replace(merged, bads=[bads[each] for each in group])
        cone, origins = cut(problem)
        origins = literal_array(last.reduced.restore(origins))
        reduced = Renamed(base.problem, cone, origins, last.reduced.facts)
        idle = {place: None for place, made in self.setup.shared.items() if made is None}
        return {**idle, first.place: base, last.place: reduced}


def _as_first(trace: bytes) -> bytes:
    return _CLAIM.sub(lambda claim: claim[0][:1] + b"0", trace, 1)
