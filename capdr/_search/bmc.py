"""Bounded model checking. It finds counterexamples, and never ends on a safe model."""

from capdr._search.answer import Counterexample
from capdr._search.task import Task
from capdr._search.unrolling import Unrolling
from capdr._system.work import BoundReachedError


def run_bmc(stride: int, task: Task) -> Counterexample:
    """A stride above 1 skips the costly proofs that the last depths before a bug are safe.

    It may then miss a counterexample whose constraints cannot be met to the end of its stride.
    """
    run = Unrolling(task, from_reset=True)
    max_depth = task.options.max_depth
    while max_depth is None or run.steps <= max_depth:
        run.extend(stride)
        if run.can_end_badly():
            return run.counterexample()
    raise BoundReachedError(f"found no counterexample up to depth {max_depth}")
