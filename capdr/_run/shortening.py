"""Looks for a shorter counterexample, since a person will read it."""

from dataclasses import replace

from capdr._reduce.counterexample import Counterexample
from capdr._reduce.words.answers import WordCounterexample
from capdr._run.race import Race
from capdr._run.setup import Setup
from capdr._search.task import Answer
from capdr._system.supervisor import Supervisor

_WORK_LIMIT = 100_000_000


def shorten(supervisor: Supervisor, setup: Setup, race: Race) -> None:
    """Gives the race's win a shorter trace, checked like the first, if BMC finds one.

    BMC goes past hard depths, so even its own trace may not be the shortest. A lasso is left alone.
    """
    work, latest = _WORK_LIMIT, race.win
    while race.win and latest and (depth := _last_step(latest.offer.answer)) and work > 0:
        retry = Race(supervisor, setup.aside("bmc", depth - 1), work_limit=work)
        retry.run()
        if not (latest := retry.win) or _last_step(latest.offer.answer) is None:
            return
        work -= latest.offer.work
        race.win = replace(race.win, certificate=latest.certificate)


def _last_step(answer: Answer) -> int | None:
    """That in which a bad state is reached."""
    if not isinstance(answer, Counterexample | WordCounterexample) or answer.loop is not None:
        return None
    return len(answer.inputs if isinstance(answer, Counterexample) else answer.trace.frames) - 1
