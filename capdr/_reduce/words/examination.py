"""Finds out whether a run of an abstraction is real, and if not, what should be more precise."""

from dataclasses import replace

from capdr._reduce.step import Context
from capdr._reduce.words.answers import WordCounterexample
from capdr._reduce.words.flatten import Flat
from capdr._reduce.words.precision import Precision
from capdr._reduce.words.prophecy import foretold
from capdr._reduce.words.tracking import refined
from capdr._reduce.words.unrolling import WordUnrolling
from capdr._system.work import GaveUpError
from witness import WordModel


def examine(
    source: WordModel, precision: Precision, flat: Flat, run: WordCounterexample, context: Context
) -> WordCounterexample | Precision:
    """Replays the run's inputs beside the real arrays, and asks whether the cuts can be right."""
    real = foretold(source, precision.prophecies)[0]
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
        # A cell's initial value follows from the cuts, which must stay free to take the blame.
        for step in range(leaf in flat.initialised, 1 if leaf in nexts else steps):
            same = both.equal(both.term(step, leaf), both.term(step, meaning))
            if leaf in flat.cuts:
                right[same] = step, leaf
            else:
                both.require([same])
    if both.ask([*right]):
        return WordCounterexample(replace(run.trace, frames=both.frames(source, steps)), run.loop)
    wrong = [(step, flat.cuts[leaf]) for step, leaf in sorted(map(right.__getitem__, both.core()))]
    if wrong and both.ask([]):
        finer = refined(source, precision, wrong, both.number, steps)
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
