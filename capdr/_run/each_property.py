"""Decides each property on its own."""

import logging
import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from capdr._options import Options
from capdr._ranking.choice import RankerChoice, choose_ranker
from capdr._read.design import Design
from capdr._read.goals import ANTECEDENT, COVER
from capdr._read.source import Source, load
from capdr._run.race import Race
from capdr._run.result import Result, unknown
from capdr._run.setup import Setup, prepare, refuse_invariant
from capdr._run.shortening import shorten
from capdr._run.single_properties import each_alone, each_goal, sole_name
from capdr._run.vacuity import examine_assumptions, is_safe
from capdr._run.verify import conclude
from capdr._system.signals import StoppedError
from capdr._system.supervisor import Supervisor
from witness import Circuit
from witness.circuit import Clause
from witness.models import Model

_FIRST_WORK_LIMIT = 30_000_000
_GROWTH = 3

_log = logging.getLogger(__name__)


def verify_each(model: Source, options: Options | None = None) -> list[Result]:
    """Like `verify`, with one result for each property, bad literals before justice properties.

    Each result's `model` has that property alone, and its certificate refers to that circuit. The
    limits cover all properties together. Raises TimeoutError if the run ends before the model is
    read, as the properties are not known then.
    """
    return survey(model, options or Options(), with_covers=False)[0]


def survey(
    source: Source, options: Options, *, with_covers: bool
) -> tuple[list[Result], list[Result]]:
    """The results of the properties, and those of a design's covers, where `sat` is reachable."""
    if options.replay_log is not None:
        raise ValueError("a replay log covers one run, so it cannot go with each property")
    ranker = choose_ranker(options.ranker)
    rounds = None
    try:
        with Supervisor(options.time_limit, options.memory_limit) as supervisor:
            model = load(source, supervisor, with_covers=with_covers)
            refuse_invariant(model, options)
            design = model if isinstance(source, Design) and isinstance(model, Circuit) else None
            properties = [*each_alone(model, is_design=bool(design))]
            covers = [*each_goal(design, COVER)] if design and with_covers else []
            rounds = _Rounds(
                supervisor, properties + covers, options, ranker, shortens=bool(design)
            )
            rounds.run()
            if design and rounds.setup:
                _examine(supervisor, rounds.setup, design, rounds.results.values())
    except (StoppedError, MemoryError) as error:
        reason = str(error) or "out of memory"
        if rounds is None:
            raise TimeoutError(reason) from None
        rounds.abandon(reason)
    results = [rounds.results[position] for position in sorted(rounds.results)]
    return results[: len(properties)], results[len(properties) :]


def _examine(
    supervisor: Supervisor, setup: Setup, design: Circuit, results: Iterable[Result]
) -> None:
    examine_assumptions(supervisor, setup, design)
    failed = {sole_name(each.model) for each in results if each.model and each.verdict == "sat"}
    for model in each_goal(design, ANTECEDENT):
        name = sole_name(model).removeprefix(ANTECEDENT)
        if name not in failed and is_safe(supervisor, setup, model):
            _log.warning("%s holds vacuously: its antecedent can never hold", name)


class _Rounds:
    """Each round gives every open property the same work, and more than the round before."""

    def __init__(
        self,
        supervisor: Supervisor,
        models: list[Model],
        options: Options,
        ranker: RankerChoice,
        shortens: bool,
    ) -> None:
        self._supervisor = supervisor
        self._options = options
        self._ranker = ranker
        self._open = dict(enumerate(models))
        self._shortens = shortens
        self._facts: dict[Clause, None] = {}
        self.results: dict[int, Result] = {}
        self.setup: Setup | None = None
        """That of the latest attempt."""

    def run(self) -> None:
        work_limit = _FIRST_WORK_LIMIT
        while self._open:
            for position in list(self._open):
                self._attempt(position, work_limit if len(self._open) > 1 else math.inf)
            work_limit *= _GROWTH

    def abandon(self, reason: str) -> None:
        result = unknown(reason, self._options, self._ranker.name, self._supervisor.elapsed())
        for position, model in self._open.items():
            self.results.setdefault(position, replace(result, model=model))

    def _attempt(self, position: int, work_limit: float) -> None:
        model, supervisor = self._open[position], self._supervisor
        shared = supervisor.call("preprocessing", partial(prepare, model))
        setup = Setup(model, shared, self._options, self._ranker)
        setup = self.setup = setup.knowing([*self._facts]) if self._facts else setup
        race = Race(supervisor, setup, work_limit=work_limit)
        try:
            race.run()
            if self._shortens:
                shorten(supervisor, setup, race)
        finally:
            if race.win:
                self.results[position] = conclude(race, setup, None, supervisor.elapsed())
        if race.win:
            self._facts |= dict.fromkeys(race.win.certificate.facts or ())
        elif race.exhausted:
            return
        else:
            self.results[position] = conclude(race, setup, None, supervisor.elapsed())
        del self._open[position]
