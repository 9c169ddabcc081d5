"""A whole run: read, reduce, race, check."""

from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

from capdr._options import Options
from capdr._ranking.choice import choose_ranker
from capdr._read.design import Design
from capdr._read.source import Source, load
from capdr._run.race import Race
from capdr._run.replay.writer import open_logs
from capdr._run.result import Result, certified, unknown
from capdr._run.setup import Setup, prepare, refuse_invariant
from capdr._run.shortening import shorten
from capdr._run.vacuity import examine_assumptions
from capdr._system.signals import StoppedError
from capdr._system.supervisor import Supervisor
from witness import Circuit


def verify(model: Source, options: Options | None = None) -> Result:
    """Decides whether a model can reach a bad state, or fail a justice property.

    The model is a Circuit, a WordModel, a Design, the path of an AIGER or BTOR2 file, or py-aiger's
    AIG. The verdict is `sat` or `unsat` only if the checker has accepted the certificate. The work
    is done in forked processes. Raises InputError if a file is unreadable, malformed or
    unsupported, and OutputError if the replay log cannot be created.
    """
    return run(model, options or Options(), for_designer=isinstance(model, Design))


def run(model: Source, options: Options, *, for_designer: bool) -> Result:
    """A designer also gets a short trace, and a warning if the assumptions leave few runs."""
    ranker = choose_ranker(options.ranker)
    supervisor = Supervisor(options.time_limit, options.memory_limit)
    circuit = race = logs = reason = None
    with ExitStack() as files:
        try:
            with supervisor:
                circuit = load(model, supervisor)
                refuse_invariant(circuit, options)
                shared = supervisor.call("preprocessing", partial(prepare, circuit))
                setup = Setup(circuit, shared, options, ranker)
                if options.replay_log is not None:
                    logs = files.enter_context(open_logs(Path(options.replay_log), setup))
                race = Race(supervisor, setup, logs)
                race.run()
                if for_designer and isinstance(circuit, Circuit):
                    if race.win.certificate.verdict == "unsat" if race.win else race.bounded:
                        examine_assumptions(supervisor, setup, circuit)
                    elif not logs:  # A replay must arrive at the same trace.
                        shorten(supervisor, setup, race)
        except (StoppedError, MemoryError) as error:
            reason = str(error) or "out of memory"
        if logs and race and (win := race.win):
            logs.finish(
                win.offer.job, win.certificate if win.offer.logged else None, win.offer.work
            )
    if race:
        return conclude(race, setup, reason, supervisor.elapsed())
    return replace(unknown(reason or "", options, ranker.name, supervisor.elapsed()), model=circuit)


def conclude(race: Race, setup: Setup, stopped: str | None, seconds: float) -> Result:
    """`stopped` is the reason, if the race did not run to its end."""
    options, ranker = setup.options, setup.ranker.name
    if race.win:
        return certified(setup.model, race.win, options, ranker)
    reason = stopped or race.last_loss
    if bounded := not stopped and race.bounded:
        reason = f"found no counterexample up to depth {options.max_depth}"
    result = unknown(reason, options, ranker, seconds)
    return replace(result, model=setup.model, rejected=race.rejected, bounded=bounded)
