"""BMC and k-induction on words, where arrays of any size and arithmetic stay what they are."""

from dataclasses import replace
from itertools import count

from capdr._reduce.words.blasting import Blasting
from capdr._search.answer import InductionProof, WordCounterexample
from capdr._search.task import Task
from capdr._search.words.unrolling import WordUnrolling
from capdr._system.work import GaveUpError
from witness import WordModel
from witness.words.trace import WordTrace

_WORK_PER_DEPTH = 40_000_000  # A step that holds at one depth holds at all later ones.
_PROMISE_OF_BASE_CASE = 10
_DEPTH_OF_HALF_PROMISE = 10


def run_word_bmc(task: Task, words: Blasting) -> WordCounterexample:
    run = WordUnrolling(words.rewritten, task)
    step = 0
    while not _fails(run, step):
        task.report(step := step + 1, 0)
    return _counterexample(run, words, step)


def run_word_induction(task: Task, words: Blasting) -> WordCounterexample | InductionProof:
    model, task = words.rewritten, replace(task, memory=task.memory // 2)
    run = WordUnrolling(replace(model, inits={}), task)
    run.constrain(0)
    for depth in count(1):
        run.require([run.negated(run.any_bad(depth - 1))])
        run.constrain(depth)
        if run.ask([run.any_bad(depth)], _WORK_PER_DEPTH * depth) is False:
            break
        task.report(depth, 0)
        task.promise(1 / (1 + depth / _DEPTH_OF_HALF_PROMISE))
    task.promise(_PROMISE_OF_BASE_CASE)
    run = WordUnrolling(model, task)
    for step in range(depth):
        if _fails(run, step):
            return _counterexample(run, words, step)
    if (stated := _stated_in_a_witness(words)) != model:
        run = WordUnrolling(stated, task)
        if any(_fails(run, step) for step in range(depth)):
            raise GaveUpError("has a proof about all cells of a large array, which has no witness")
    return InductionProof(depth)


def _fails(run: WordUnrolling, step: int) -> bool:
    """Precondition: the steps before it were asked."""
    run.constrain(step)
    if not (fails := bool(run.ask([bad := run.any_bad(step)]))):
        run.require([run.negated(bad)])
    return fails


def _counterexample(run: WordUnrolling, words: Blasting, step: int) -> WordCounterexample:
    raised = [run.value(step, bad) for bad in words.rewritten.bads].index(1)
    return WordCounterexample(WordTrace(run.frames(words.model, step + 1), [raised]))


def _stated_in_a_witness(words: Blasting) -> WordModel:
    """No invariant can say that all cells of an array hold one word, but cell by cell."""
    model, whole = words.rewritten, words.precision.whole
    sorts = {s: (model.nodes[s].sort, model.nodes[init].sort) for s, init in model.inits.items()}
    inits = {s: model.inits[s] for s, (own, given) in sorts.items() if own == given or own in whole}
    return replace(model, inits=inits)
