"""Finds out whether a run of an abstraction is real, and if not, what should be more precise."""

from dataclasses import replace

from capdr._kernel import Playback, find_loop
from capdr._reduce.reduction import Reduction
from capdr._reduce.words.blasting import Blasting
from capdr._reduce.words.precision import Precision, small_sorts
from capdr._search.answer import Counterexample
from capdr._search.task import Task
from capdr._search.words.unrolling import WordUnrolling
from capdr._system.work import GaveUpError
from witness import WordModel
from witness.circuit import TRUE
from witness.words.model import LEAVES, claims, cone, influence
from witness.words.trace import WordTrace

_MOST_TRACKED_CELLS = 32


def examine(task: Task, words: Blasting, run: Counterexample) -> WordTrace | Precision:
    """Replays the run's inputs beside the real arrays, and asks whether the cuts can be right."""
    flat, real = words.flat, words.rewritten
    inits, nexts = (
        {**{n: value for n, value in of_real.items() if real.nodes[n].address}, **of_flat}
        for of_real, of_flat in ((real.inits, flat.model.inits), (real.nexts, flat.model.nexts))
    )
    both = WordUnrolling(replace(flat.model, inits=inits, nexts=nexts), task, cores=True)
    steps, claim = _require_failure(both, task, words, run, [*nexts])
    _require_inputs(both, task.reduction, words, replace(run, inputs=run.inputs[:steps]))
    right = {}
    for leaf, meaning in flat.meanings.items():
        for step in range(1 if leaf in nexts else steps):
            same = both.equal(both.term(step, leaf), both.term(step, meaning))
            if leaf in flat.cuts:
                right[same] = step, leaf
            else:
                both.require([same])
    if both.ask([*right]):
        return replace(claim, frames=both.frames(words.model, steps))
    wrong = sorted(map(right.__getitem__, both.solver.get_unsat_assumptions()), reverse=True)
    if wrong and both.ask([]) and (precision := _refined(both, words, wrong)) != words.precision:
        return precision
    raise GaveUpError("cannot refine its abstraction of the arrays")


def _require_failure(
    both: WordUnrolling, task: Task, words: Blasting, run: Counterexample, states: list[int]
) -> tuple[int, WordTrace]:
    """Returns the number of steps that it takes, and a trace that only names the property."""
    model = words.flat.model
    if failure := Playback(task.circuit, run.initial, run.inputs).failure:
        steps, claim = failure[0] + 1, WordTrace((), [failure[1]])
        both.require([both.holds(steps - 1, model.bads[failure[1]])])
    else:
        loop = find_loop(task.circuit, run.initial, run.inputs)
        assert loop
        start, steps, position = loop
        claim = WordTrace((), justice=[position])
        both.require([both.equal(both.term(start, n), both.term(steps, n)) for n in states])
        for bit in (*model.fairness, *model.justice[position]):
            both.require([both.any_of([both.holds(step, bit) for step in range(start, steps)])])
    for step in range(steps):
        both.constrain(step)
    return steps, claim


def _require_inputs(
    both: WordUnrolling, reduction: Reduction, words: Blasting, run: Counterexample
) -> None:
    """Those of the model's own bits that the engine had a say in."""
    circuit, flat = reduction.circuit, words.flat
    unset = [
        latch for latch, reset in zip(circuit.latches, circuit.resets, strict=True) if reset > TRUE
    ]
    parts = [(0, unset, run.initial), *((n, circuit.inputs, x) for n, x in enumerate(run.inputs))]
    for step, signals, true in parts:
        values = words.values(reduction.restore(true))
        for leaf, mask in words.values(reduction.restore(signals)).items():
            if leaf not in flat.meanings:
                width = flat.model.nodes[leaf].width
                bits = both.masked(both.term(step, leaf), both.constant(width, mask))
                both.require([both.equal(bits, both.constant(width, values.get(leaf, 0) & mask))])


def _refined(both: WordUnrolling, words: Blasting, wrong: list[tuple[int, int]]) -> Precision:
    """Takes the steps and cuts that cannot all be right, while the solver holds the false run."""
    real, flat, precision = words.rewritten, words.flat, words.precision
    whole, tracked, small = set(precision.whole), [*precision.tracked], small_sorts(real)
    arrays = {flat.cuts[leaf]: (step, leaf) for step, leaf in reversed(wrong)}
    for origin, (step, leaf) in arrays.items():
        array = real.nodes[origin]
        meaning = flat.model.nodes[flat.meanings[leaf]]
        fitting = [
            (origin, address)
            for address in _addresses(real, array.address, frozen_only=array.sort in small)
            if meaning.op == "read"
            and origin in real.nexts
            and (origin, address) not in tracked
            and both.value(step, address) == both.value(step, meaning.args[1])
        ]
        if fitting and len(tracked) < _MOST_TRACKED_CELLS:
            tracked.append(fitting[0])
        elif array.sort in small:
            whole.add(array.sort)
    cells = tuple(pair for pair in tracked if real.nodes[pair[0]].sort not in whole)
    return Precision(frozenset(whole), cells)


def _addresses(model: WordModel, width: int, *, frozen_only: bool) -> list[int]:
    """Words that a tracked cell can follow. Those that never change come first."""
    nodes, used = model.nodes, influence(model, claims(model))
    states = {n for n in used if n in model.nexts and not nodes[n].address}
    accessed = {nodes[n].args[1] for n in used if nodes[n].op in ("read", "write")}
    ranked = []
    for word in sorted(n for n in states | accessed if nodes[n].sort == (width, 0)):
        leaves = [n for n in cone(nodes, [word]) if nodes[n].op in LEAVES]
        if states.issuperset(leaves):
            ranked.append((any(model.nexts[leaf] != leaf for leaf in leaves), not leaves, word))
    return [
        word
        for moves, constant, word in sorted(ranked)
        if not (frozen_only and (moves or constant))
    ]
