"""Bounded model checking of many properties in one unrolling.

It goes step by step, so each trace is a shortest one. A property whose query is hard is left to
the engines. The sweep goes on for as long as it keeps finding failures.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from capdr._certify.certificate import Certificate, make_certificate
from capdr._kernel import System
from capdr._read.selection import Property
from capdr._reduce.step import Context, Refinement
from capdr._run.setup import Setup
from capdr._search.bounded.assertions import EachBad
from capdr._search.bounded.unrolling import Unrolling
from capdr._search.task import Task
from capdr._system.work import ExhaustedError
from capdr._tuning import assertions as tuned


@dataclass(frozen=True)
class Progress:
    safe: list[Property]
    step: int
    """Up to this one, those properties cannot fail."""


@dataclass(frozen=True)
class Finding:
    subject: Property
    certificate: Certificate | None
    """Not yet checked. Its claim is about the setup's model."""
    work: int


class Sweep:
    def __init__(
        self, setup: Setup, wanted: Mapping[Property, bool], tell: Callable[[object], None]
    ) -> None:
        """`wanted` has the model's properties in order, and whether a trace of each is needed."""
        self._setup, self._wanted, self._tell = setup, wanted, tell
        self._stack = setup.stack
        self._work, self._work_limit = 0, tuned.FIRST_WORK_OF_SWEEP
        self._last_step = tuned.FIRST_STEPS_OF_SWEEP

    def run(self) -> None:
        """Raises ExhaustedError when its work is spent."""
        problem, options = self._stack.problem, self._setup.options
        system, ranker = partial(System, problem), self._setup.ranker.make
        task = Task(problem, self._charge, system, ranker, options.seed, options.backend)
        each, still_open = EachBad(task, from_reset=True), dict(enumerate(self._wanted))
        for step in count():
            bads = each.enter(step)
            for index, subject in [*still_open.items()]:
                outcome = each.can_rise(step, bads[index], tuned.CONFLICTS_IN_SWEEP)
                if outcome is not False:
                    del still_open[index]
                if outcome:
                    self._report(each.run, step, index, subject)
            self._tell(Progress([*still_open.values()], step))
            last = self._last_step if options.max_depth is None else options.max_depth
            if step >= last or not still_open:
                return

    def _report(self, run: Unrolling, step: int, index: int, subject: Property) -> None:
        certificate = None
        if self._wanted[subject]:
            self._work_limit = max(self._work_limit, tuned.PATIENCE_OF_SWEEP * self._work)
            self._last_step = max(self._last_step, tuned.PATIENCE_OF_SWEEP * step)
            found = replace(run.counterexample(step), failed=index)
            _, lifted = self._stack.lift_trace(found, Context(self._charge))
            if isinstance(lifted, Refinement):
                return
            certificate = make_certificate(self._stack, lifted, self._setup.options)
        self._tell(Finding(subject, certificate, self._work))

    def _charge(self, work: int) -> None:
        self._work += work
        if self._work > self._work_limit:
            raise ExhaustedError("used up its work")
