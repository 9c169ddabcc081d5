"""A whole run: read, preprocess, race, check."""

from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

from capdr._options import Options
from capdr._portfolio.race import Race
from capdr._portfolio.schedule import schedule
from capdr._preprocess.reduction import preprocess
from capdr._problem import Problem
from capdr._ranking.choice import choose_ranking
from capdr._replay.writer import open_logs
from capdr._result import Result, certified, unknown
from capdr._source import Source, load
from capdr._supervisor import StoppedError, Supervisor


def verify(model: Source, options: Options | None = None) -> Result:
    """Decides whether a model can reach a bad state.

    The model is a Circuit, a Design, the path of an AIGER file or py-aiger's AIG. The verdict is
    `sat` or `unsat` only if the checker has accepted the certificate. The work is done in forked
    processes. Raises InputError if a file is unreadable, malformed or unsupported, and OutputError
    if the replay log cannot be created.
    """
    options = options or Options()
    ranking = choose_ranking(options.ranker)
    supervisor = Supervisor(options)
    circuit = race = logs = reason = None
    with ExitStack() as files:
        try:
            with supervisor:
                circuit = load(model, supervisor)
                reduction = supervisor.call("preprocessing", partial(preprocess, circuit))
                problem = Problem(circuit, reduction, options, ranking)
                if options.replay_log is not None:
                    engines = [engine.name for shares in schedule(options) for engine in shares]
                    logs = files.enter_context(
                        open_logs(Path(options.replay_log), problem, engines)
                    )
                race = Race(supervisor, problem, logs)
                race.run()
        except (StoppedError, MemoryError) as error:
            reason = str(error) or "out of memory"
        if logs and race and (win := race.win):
            logs.finish(win.finding.author.name, win.claim if win.finding.logged else None)
    if race:
        return conclude(race, problem, reason, supervisor.elapsed())
    return replace(
        unknown(reason or "", options, ranking.name, supervisor.elapsed()), model=circuit
    )


def conclude(race: Race, problem: Problem, stopped: str | None, seconds: float) -> Result:
    """`stopped` is the reason, if the race did not run to its end."""
    options, ranker = problem.options, problem.ranking.name
    if race.win:
        return certified(problem.model, race.win, options, ranker)
    return replace(
        unknown(stopped or race.last_loss.cause, options, ranker, seconds),
        model=problem.model,
        rejected=race.rejected,
        bounded=not stopped and race.last_loss.bounded,
    )
