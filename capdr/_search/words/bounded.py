"""BMC and k-induction on words, where arrays of any size and arithmetic stay what they are."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING

from capdr._reduce.step import Context
from capdr._reduce.words.allowance import within
from capdr._reduce.words.answers import WordCounterexample, WordProof
from capdr._reduce.words.precision import usual
from capdr._search.task import Task
from capdr._system.work import GaveUpError, Meter
from capdr._tuning import bounded as tuned
from capdr._tuning import words as on_words
from witness import WordModel
from witness.words.graph import Graph
from witness.words.model import claims, influence
from witness.words.trace import WordTrace

if TYPE_CHECKING:
    from capdr._reduce.words.unrolling import WordUnrolling


def run_word_bmc(task: Task) -> WordCounterexample:
    run = _unroll(task.words, task)
    step = 0
    while not _fails(run, step):
        task.report(step := step + 1, 0)
        task.clear(step)
    return _counterexample(run, task.words, step)


def run_word_induction(task: Task) -> WordCounterexample | WordProof:
    model, meter = task.words, Meter(task.charge)
    task = replace(task, charge=meter.charge)
    run = _unroll(replace(model, inits={}), task)
    run.constrain(0)
    for depth in count(1):
        run.require([run.negated(run.any_bad(depth - 1))])
        run.constrain(depth)
        if run.ask([run.any_bad(depth)], on_words.WORK_PER_DEPTH * depth) is False:
            break
        run.forget_before(depth)
        task.report(depth, 0)
        task.promise(1 / (1 + depth / tuned.DEPTH_THAT_HALVES_INDUCTION))
    task.promise(tuned.PROMISE_OF_BASE_CASE)
    run = _unroll(model, task)
    for step in range(depth):
        if _fails(run, step):
            return _counterexample(run, model, step)
    if (stated := _stated_in_a_witness(model)) != model:
        run = _unroll(stated, task)
        if any(_fails(run, step) for step in range(depth)):
            raise GaveUpError("has a proof about all cells of a large array, which has no witness")
    del run
    from capdr._search.words.relevance import relevant_states

    charge = within(on_words.LEAST_WORK_FOR_RELEVANCE + meter.work, task.charge)
    linked = relevant_states(stated, depth, Context(charge, seed=task.seed)) if depth > 1 else ()
    return _proof(stated, depth, linked)


def _unroll(model: WordModel, task: Task) -> "WordUnrolling":
    from capdr._reduce.words.unrolling import WordUnrolling  # This loads Bitwuzla.

    return WordUnrolling(model, Context(task.charge, seed=task.seed, record=task.record))


def _fails(run: "WordUnrolling", step: int) -> bool:
    """Precondition: the steps before it were asked."""
    run.constrain(step)
    if not (fails := bool(run.ask([bad := run.any_bad(step)]))):
        run.require([run.negated(bad)])
        run.forget_before(step)
    return fails


def _counterexample(run: "WordUnrolling", model: WordModel, step: int) -> WordCounterexample:
    raised = [run.number(step, bad) for bad in model.bads].index(1)
    return WordCounterexample(WordTrace(run.frames(model, step + 1), [raised]))


def _stated_in_a_witness(model: WordModel) -> WordModel:
    """No invariant can say that all cells of an array hold one word, but cell by cell."""
    whole = usual(model).whole
    sorts = {s: (model.nodes[s].sort, model.nodes[init].sort) for s, init in model.inits.items()}
    inits = {s: model.inits[s] for s, (own, given) in sorts.items() if own == given or own in whole}
    return replace(model, inits=inits)


def _proof(model: WordModel, depth: int, linked: Sequence[int] | None) -> WordProof:
    graph, initial = Graph(model.nodes), []
    nexts = model.nexts if linked is None else {state: model.nexts[state] for state in linked}
    for state in filter(
        model.inits.__contains__, influence(replace(model, nexts=nexts), claims(model))
    ):
        init = model.inits[state]
        cells, width = [state], model.nodes[state].address
        if model.nodes[state].sort != model.nodes[init].sort:
            cells = [graph.read(state, graph.constant(width, n)) for n in range(1 << width)]
        initial += [graph.test("eq", cell, init) for cell in cells]
    return WordProof(graph.nodes, (), induction=depth, initial=initial, linked=linked)
