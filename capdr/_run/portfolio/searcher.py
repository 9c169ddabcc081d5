"""What a searching worker does."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from capdr._run.portfolio.pool import LemmaPool
from capdr._run.portfolio.schedule import Shares
from capdr._run.portfolio.turns import Turns
from capdr._run.replay.writer import Logs
from capdr._run.setup import Setup
from capdr._search.answer import Answer
from capdr._search.configurations import PDR, PDR_SIGNALS, Configuration, Pool
from capdr._search.task import Promise
from capdr._system.progress import Progress
from capdr._system.work import Charge, Meter, limited
from capdr._system.worker import Failure


@dataclass(frozen=True)
class AuthoredAnswer:
    """An answer, with the configuration that gave it."""

    author: Configuration
    answer: Answer
    work: int
    """The author's own."""
    logged: bool
    """Whether the author's replay log has every event."""


def search(
    setup: Setup,
    shares: Shares,
    progress: Progress,
    pools: Mapping[Pool, LemmaPool],
    logs: Logs | None,
    work_limit: float,
) -> AuthoredAnswer | Failure:
    count = limited(work_limit)

    def rival_frames() -> list[int]:
        depths = progress.depths()
        return [depths.get(engine.name, 0) for engine in (PDR, PDR_SIGNALS)]

    def run(engine: Configuration, take_turn: Charge, promise: Promise) -> AuthoredAnswer:
        def charge(work: int) -> None:
            count(work)
            take_turn(work)

        meter = Meter(charge)
        log = logs.begin(engine.name) if logs else None
        task = replace(
            setup.task(meter.charge),
            report=progress.reporter(engine.name),
            promise=promise,
            rival_frames=rival_frames,
            record=log.record if log else None,
            trade=pools[engine.trades].trader(engine.name) if engine.trades else None,
        )
        answer = engine.run(task)
        return AuthoredAnswer(engine, answer, meter.work, logged=bool(log and log.flush()))

    return Turns(shares, run).first_answer()
