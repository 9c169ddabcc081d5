"""Finds out whether a run of an abstraction is real, and if not, what should be more precise."""

from dataclasses import replace

from capdr._reduce.step import Context
from capdr._reduce.words.answers import WordCounterexample
from capdr._reduce.words.flatten import Flat
from capdr._reduce.words.precision import Precision, small_sorts
from capdr._reduce.words.unrolling import WordUnrolling
from capdr._system.work import GaveUpError
from witness import WordModel
from witness.words.model import LEAVES, claims, cone, influence

_MOST_TRACKED_CELLS = 32


def examine(
    real: WordModel, precision: Precision, flat: Flat, run: WordCounterexample, context: Context
) -> WordCounterexample | Precision:
    """Replays the run's inputs beside the real arrays, and asks whether the cuts can be right."""
    inits, nexts = (
        {**{n: value for n, value in of_real.items() if real.nodes[n].address}, **of_flat}
        for of_real, of_flat in ((real.inits, flat.model.inits), (real.nexts, flat.model.nexts))
    )
    both = WordUnrolling(replace(flat.model, inits=inits, nexts=nexts), context, cores=True)
    steps = len(run.trace.frames)
    _require_failure(both, flat.model, run, [*nexts])
    _require_inputs(both, flat, run)
    right = {}
    for leaf, meaning in flat.meanings.items():
        for step in range(1 if leaf in nexts else steps):
            same = both.equal(both.term(step, leaf), both.term(step, meaning))
            if leaf in flat.cuts:
                right[same] = step, leaf
            else:
                both.require([same])
    if both.ask([*right]):
        return WordCounterexample(replace(run.trace, frames=both.frames(real, steps)), run.loop)
    wrong = sorted(map(right.__getitem__, both.solver.get_unsat_assumptions()), reverse=True)
    if wrong and both.ask([]):
        finer = _refined(both, real, precision, flat, wrong)
        if finer != precision:
            return finer
    raise GaveUpError("cannot refine its abstraction of the arrays")


def _require_failure(
    both: WordUnrolling, model: WordModel, run: WordCounterexample, states: list[int]
) -> None:
    trace, steps = run.trace, len(run.trace.frames)
    if (start := run.loop) is None:
        both.require([both.holds(steps - 1, model.bads[trace.properties[0]])])
    else:
        both.require([both.equal(both.term(start, n), both.term(steps, n)) for n in states])
        for bit in (*model.fairness, *model.justice[trace.justice[0]]):
            both.require([both.any_of([both.holds(step, bit) for step in range(start, steps)])])
    for step in range(steps):
        both.constrain(step)


def _require_inputs(both: WordUnrolling, flat: Flat, run: WordCounterexample) -> None:
    """Those of the model's own bits that the engine had a say in."""
    for leaf, mask in run.decisive.items():
        if leaf not in flat.meanings:
            width = flat.model.nodes[leaf].width
            for step, frame in enumerate(
                run.trace.frames[: 1 if leaf in flat.model.nexts else None]
            ):
                value = frame.get(leaf, 0)
                assert isinstance(value, int)
                bits = both.masked(both.term(step, leaf), both.constant(width, mask))
                both.require([both.equal(bits, both.constant(width, value & mask))])


def _refined(
    both: WordUnrolling,
    real: WordModel,
    precision: Precision,
    flat: Flat,
    wrong: list[tuple[int, int]],
) -> Precision:
    """Takes the steps and cuts that cannot all be right, while the solver holds the false run."""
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
