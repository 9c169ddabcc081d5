"""Warns of proofs that hold for want of runs. The effort is counted, so silence proves nothing."""

import logging
from contextlib import suppress
from dataclasses import replace
from functools import partial

from capdr._kernel import System
from capdr._read.editing import edit, sections
from capdr._run.race import Race
from capdr._run.setup import Setup, prepare
from capdr._search.bounded.unrolling import Unrolling
from capdr._search.task import Task
from capdr._system.supervisor import Supervisor
from capdr._system.work import GaveUpError, limited
from witness.models import Model

_STEPS = 32
_CONFLICTS_PER_STEP = 10_000
_WORK_LIMIT = 50_000_000

_log = logging.getLogger(__name__)


def examine_assumptions(supervisor: Supervisor, setup: Setup, model: Model) -> int | None:
    """Returns the first step that no run reaches, if it finds one.

    The setup may be that of any of the model's properties, as all have its constraints.
    """
    longest = None
    if model.constraints:
        longest = supervisor.call("examining the assumptions", partial(_longest_run, setup))
    if longest == 0:
        _log.warning("the assumptions allow no run at all, so every assertion holds vacuously")
    elif longest:
        _log.warning(
            "the assumptions allow no run beyond step %d, so nothing later is checked", longest - 1
        )
    elif model.justice and (model.constraints or model.fairness):
        editor = edit(model)
        always = [("", [editor.negate(editor.false)])]
        endless = editor.finish(**sections(model, bads=[], justice=always))
        if is_safe(supervisor, setup, endless):
            _log.warning("the assumptions allow no endless run, so liveness holds vacuously")
    return longest


def _longest_run(setup: Setup) -> int | None:
    """How many steps it has, if they are few."""
    with suppress(GaveUpError):
        circuit = replace(setup.stack.problem, justice=())
        task = Task(circuit, limited(_WORK_LIMIT), partial(System, circuit), setup.ranker.make)
        run = Unrolling(task, from_reset=True)
        constraints: list[int] = []
        for number in range(_STEPS):
            constraints += run.step(number).constraints
            if run.ask(number, constraints, _CONFLICTS_PER_STEP) is False:
                return number
    return None


def is_safe(supervisor: Supervisor, setup: Setup, model: Model) -> bool:
    """Whether a little work gives a checked proof."""
    shared = supervisor.call("preprocessing", partial(prepare, model))
    aside = Setup(model, shared, setup.aside().options, setup.ranker)
    race = Race(supervisor, aside, work_limit=_WORK_LIMIT)
    race.run()
    return race.win is not None and race.win.certificate.verdict == "unsat"
