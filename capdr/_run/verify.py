"""A whole run: read, reduce, race, check."""

from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

from capdr._options import Options
from capdr._ranking.choice import choose_ranker
from capdr._read.source import Source
from capdr._run.race import Race
from capdr._run.replay.writer import open_logs
from capdr._run.result import Effort, Result, bounded, certified, unknown, with_depth
from capdr._run.setup import Setup, prepare
from capdr._run.shortening import shorten
from capdr._run.start import Elaborated, is_design, load_selected, supervisor_of
from capdr._run.vacuity import examine_assumptions
from capdr._system.signals import StoppedError


def verify(model: Source, options: Options | None = None) -> Result:
    """Decides whether a model can reach a bad state, or fail a justice property.

    The model is a Circuit, a WordModel, a Design, the path of an AIGER or BTOR2 file, or py-aiger's
    AIG. The verdict is `sat` or `unsat` only if the checker has accepted the certificate. The work
    is done in forked processes. Raises InputError if a file is unreadable, malformed or
    unsupported, and OutputError if the replay log cannot be created.

    >>> verify("examples/mutex.aag", Options(time_limit=60)).verdict
    'unsat'
    """
    return run(model, options or Options(), for_designer=is_design(model))


def run(
    model: Source | Elaborated, options: Options, *, for_designer: bool, shows_proof: bool = True
) -> Result:
    """A designer also gets a short trace, and a warning if the assumptions leave few runs."""
    ranker = choose_ranker(options.ranker, options.engine)
    supervisor = supervisor_of(model, options)
    circuit = race = logs = reason = dead_end = None
    with ExitStack() as files:
        try:
            with supervisor:
                circuit = load_selected(model, options, supervisor, with_covers=False)[0]
                shared = supervisor.call("preprocessing", partial(prepare, circuit))
                setup = Setup(circuit, shared, options, ranker, shows_proof=shows_proof)
                if options.replay_log is not None:
                    logs = files.enter_context(open_logs(Path(options.replay_log), setup))
                race = Race(supervisor, setup, logs)
                race.run()
                if for_designer:
                    if race.win.certificate.verdict == "unsat" if race.win else race.bounded:
                        dead_end = examine_assumptions(supervisor, setup, circuit)
                    elif not logs:  # A replay must arrive at the same trace.
                        shorten(supervisor, setup, race)
        except (StoppedError, MemoryError) as error:
            reason = str(error) or "out of memory"
        if logs and race and (win := race.win):
            logs.finish(
                win.offer.job, win.certificate if win.offer.logged else None, win.offer.work
            )
    if race:
        return replace(conclude(race, setup, reason, supervisor.elapsed()), dead_end=dead_end)
    return replace(unknown(reason or "", options, ranker.name, supervisor.elapsed()), model=circuit)


def conclude(race: Race, setup: Setup, stopped: str | None, seconds: float) -> Result:
    """`stopped` is the reason, if the race did not run to its end."""
    options, ranker = setup.options, setup.ranker.name
    if win := race.win:
        times = win.offer.search_seconds, win.export_seconds, win.check_seconds
        effort = Effort(win.offer.job.recipe.name, win.offer.work, *times, win.offer.lemma_literals)
        return certified(setup.model, win.certificate, effort, options, ranker)
    result = unknown(stopped or race.last_loss, options, ranker, seconds)
    result = replace(result, model=setup.model, rejected=race.rejected)
    if race.bounded and options.max_depth is not None:
        return bounded(result, options.max_depth)
    # A lasso has no step in which it fails.
    is_known = race.safe_steps > 0 and not setup.model.justice
    return with_depth(result, race.safe_steps - 1 if is_known else None)
