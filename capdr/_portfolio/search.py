"""What a searching worker does."""

from dataclasses import dataclass

from capdr._answer import Answer, Charge, Meter, limited
from capdr._portfolio.configurations import Configuration
from capdr._portfolio.pool import LemmaPool
from capdr._portfolio.schedule import Shares
from capdr._portfolio.turns import Turns
from capdr._problem import Problem
from capdr._progress import Progress
from capdr._replay.writer import Logs
from capdr._task import Task
from capdr._worker import Failure


@dataclass(frozen=True)
class Finding:
    author: Configuration
    answer: Answer
    work: int
    """The author's own."""
    logged: bool
    """Whether the author's replay log has every event."""


def search(
    problem: Problem,
    shares: Shares,
    progress: Progress,
    pool: LemmaPool,
    logs: Logs | None,
    work_limit: float,
) -> Finding | Failure:
    count = limited(work_limit)

    def run(engine: Configuration, take_turn: Charge) -> Finding:
        def charge(work: int) -> None:
            count(work)
            take_turn(work)

        meter = Meter(charge)
        log = logs.begin(engine.name) if logs else None
        task = Task(
            problem.reduction.circuit,
            problem.options,
            problem.ranking.make,
            meter.charge,
            progress.reporter(engine.name),
            log.record if log else None,
            pool.trader(engine.name),
        )
        answer = engine.run(task)
        return Finding(engine, answer, meter.work, logged=bool(log and log.flush()))

    return Turns(shares, run).first_answer()
