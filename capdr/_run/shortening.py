"""Looks for a shorter counterexample, since a person will read it."""

from dataclasses import replace

from capdr._certify.certificate import Certificate
from capdr._run.race import Race
from capdr._run.setup import Setup
from capdr._system.supervisor import Supervisor
from witness.text import Cursor
from witness.trace import parse_trace

_WORK_LIMIT = 100_000_000


def shorten(supervisor: Supervisor, setup: Setup, race: Race) -> None:
    """Gives the race's win a shorter trace, checked like the first, if BMC finds one.

    BMC goes past hard depths, so even its own trace may not be the shortest. A lasso is left alone.
    """
    work = _WORK_LIMIT
    while race.win and (depth := _depth(race.win.certificate)) and work > 0:
        retry = Race(supervisor, setup.aside("bmc", depth - 1), work_limit=work)
        retry.run()
        if not retry.win or _depth(retry.win.certificate) is None:
            return
        work -= retry.win.offer.work
        race.win = replace(race.win, certificate=retry.win.certificate)


def _depth(certificate: Certificate) -> int | None:
    """The step in which a bad literal rises."""
    if certificate.verdict != "sat":
        return None
    trace = parse_trace(Cursor(certificate.data, "the trace"))
    return None if trace.justice else len(trace.inputs) - 1
