"""Bounded model checking. It finds counterexamples, and never ends on a safe model.

The last depths before a bug are often far harder to refute than the bug is to find. So a depth that
outlasts its budget stays open while deeper ones are tried, and all open ones take turns, with
doubling budgets and the lowest most often. A counterexample therefore need not be the shortest. The
constraints beyond the lowest open depth are only assumptions, so that no dead end hides a bug.

The native solver suits unrollings, since justifying one bad literal touches few of their gates.
"""

from dataclasses import dataclass, replace

from capdr._reduce.counterexample import Counterexample
from capdr._search.bounded.unrolling import Unrolling
from capdr._search.task import Task
from capdr._system.work import BoundReachedError, GaveUpError, Meter
from capdr._tuning import bounded as tuned


@dataclass(frozen=True)
class BmcSettings:
    stride: int = 1
    """Above 1, it misses a counterexample whose constraints cannot be met to the stride's end."""
    stride_per_depth: float = 0.0
    first_conflicts: int = 1000
    kissat: bool = False


@dataclass
class _Bound:
    """The question whether one of some steps can be bad."""

    steps: range
    conflicts: int = 0
    work: int = 0
    goal: int | None = None


def run_bmc(settings: BmcSettings, task: Task) -> Counterexample:
    bmc = Bmc(settings, task, task.max_depth)
    while not bmc.is_done():
        if counterexample := bmc.step():
            return counterexample
        task.report(bmc.depth, 0)
        hope = min(
            tuned.LAST_PROMISE_OF_BMC,
            tuned.FIRST_PROMISE_OF_BMC + bmc.work / tuned.WORK_PER_GAIN_IN_PROMISE,
        )
        task.promise(hope / (1 + bmc.bytes / tuned.BYTES_THAT_HALVE_BMC))
    ending = BoundReachedError if settings.stride == 1 else GaveUpError
    raise ending(f"found no counterexample up to depth {task.max_depth}")


class Bmc:
    def __init__(self, settings: BmcSettings, task: Task, max_depth: int | None) -> None:
        self.max_depth = max_depth
        self._settings = settings
        self._clear = task.clear
        self._meter = Meter(task.charge)
        metered = replace(task, charge=self._meter.charge)
        self._run = Unrolling(metered, from_reset=True, kissat=settings.kissat)
        self._open = [_Bound(range(settings.stride))]
        """The last has not been asked yet."""
        self._constrained = 0
        """Every open bound needs the constraints of this many steps."""

    @property
    def depth(self) -> int:
        return max(0, self._open[-1].steps.start - 1)

    @property
    def bytes(self) -> int:
        return self._run.bytes

    @property
    def work(self) -> int:
        return self._meter.work

    def is_done(self) -> bool:
        return not self._candidates()

    def step(self) -> Counterexample | None:
        """Gives one bound its turn."""
        ranked = enumerate(self._candidates(), 1)
        _, bound = min(ranked, key=lambda pair: pair[1].work * pair[0] ** tuned.RANK_EXPONENT)
        before = self._meter.work
        if outcome := self._ask(bound):
            return self._run.counterexample(bound.steps[-1])
        bound.work += self._meter.work - before
        if bound is self._open[-1]:
            start = bound.steps.stop
            stride = max(self._settings.stride, int(start * self._settings.stride_per_depth))
            # It inherits the work, or an endless row of easy depths would starve the open ones.
            work = bound.work if outcome is None or len(self._open) > 1 else 0
            self._open.append(_Bound(range(start, start + stride), work=work))
        if outcome is False:
            self._open.remove(bound)
            if self._settings.stride == 1:
                self._clear(self._open[0].steps.start)
        return None

    def _candidates(self) -> list[_Bound]:
        beyond = self.max_depth is not None and self._open[-1].steps.start > self.max_depth
        return self._open[:-1] if beyond else self._open

    def _ask(self, bound: _Bound) -> bool | None:
        run = self._run
        if bound.goal is None:
            bound.goal = run.any_bad(bound.steps)
        while self._constrained < self._open[0].steps.stop:
            run.require(run.step(self._constrained).constraints)
            self._constrained += 1
        later = range(self._constrained, bound.steps.stop)
        assumptions = [literal for number in later for literal in run.step(number).constraints]
        limit = max(self._settings.first_conflicts, bound.conflicts)
        bound.conflicts += limit
        outcome = run.ask(bound.steps[-1], [*assumptions, bound.goal], limit)
        if outcome is False and not assumptions:
            run.solver.note_implied(bound.goal ^ 1)
        return outcome
