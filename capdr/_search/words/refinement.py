"""Runs an engine on ever more precise blastings, until its answer holds for the words too."""

from collections.abc import Callable

from capdr._reduce.reduction import reduce_blasted
from capdr._reduce.words.precision import Precision
from capdr._search.answer import Answer, Counterexample, RefinedAnswer, WordCounterexample
from capdr._search.task import Task, about
from capdr._system.work import SETUP_WORK_PER_VARIABLE
from witness.words.trace import WordTrace

_SETUPS_PER_REDUCTION = 10


def run_refining(engine: Callable[[Task], Answer], task: Task, *, lazy: bool) -> Answer:
    """A lazy engine starts with no cell of any array."""
    words = task.reduction.words
    assert words
    usual = words.precision
    precision = Precision() if lazy else usual
    while True:
        if precision != words.precision:
            words = words.with_precision(precision)
            task.charge(
                _SETUPS_PER_REDUCTION * SETUP_WORK_PER_VARIABLE * words.circuit.variable_count
            )
            task = about(task, reduce_blasted(words))
        answer = engine(task)
        if not isinstance(answer, Counterexample) or words.is_exact:
            return answer if precision == usual else RefinedAnswer(task.reduction, answer)
        from capdr._search.words.examination import examine  # This loads Bitwuzla.

        if isinstance(outcome := examine(task, words, answer), WordTrace):
            return WordCounterexample(outcome)
        precision = outcome
