"""A whole run: read, preprocess, race, check."""

import logging
import os
from functools import partial

from capdr._options import Options
from capdr._portfolio.race import Race
from capdr._preprocess.reduction import Reduction, preprocess
from capdr._result import Result, unknown
from capdr._supervisor import StoppedError, Supervisor
from witness import Circuit, read_model
from witness._input import printable

_log = logging.getLogger(__name__)


def verify(model: Circuit | str | os.PathLike[str], options: Options | None = None) -> Result:
    """Decides whether a model, or the AIGER file at a path, can reach a bad state.

    The verdict is `sat` or `unsat` only if the checker has accepted the certificate. The work is
    done in forked processes. Raises InputError if the file is unreadable, malformed or unsupported.
    """
    options = options or Options()
    supervisor = Supervisor(options)
    race = None
    try:
        with supervisor:
            model, reduction = supervisor.call("preprocessing", partial(_prepare, model))
            warn_of_peculiarities(model)
            race = Race(supervisor, model, reduction, options)
            return race.run()
    except (StoppedError, MemoryError) as error:
        reason = str(error) or "out of memory"
        return unknown(reason, options, supervisor.elapsed(), rejected=bool(race and race.rejected))


def _prepare(source: Circuit | str | os.PathLike[str]) -> tuple[Circuit, Reduction]:
    model = source if isinstance(source, Circuit) else read_model(source)
    return model, preprocess(model)


def warn_of_peculiarities(model: Circuit) -> None:
    name = printable(model.name)
    if model.renumbering is not None:
        _log.warning(
            "%s does not number inputs, latches and gates consecutively, so Certifaiger cannot "
            "read it; convert it to binary with aigtoaig for that check",
            name,
        )
    if model.fairness:
        _log.warning("%s has fairness constraints, which have no bearing on safety", name)
    if not model.properties:
        _log.warning("%s has neither bad literals nor outputs, so it is vacuously safe", name)
