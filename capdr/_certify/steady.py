"""Turns the invariant of a view into one of the model.

The witness gains a latch for each step of the start-up, and one for each phase after it. Some one
of them is true, and each implies what is known then. In the second half of a folded step, that is
that the invariant will hold next: such clauses read inputs, and so need no history.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from capdr._reduce.reduction import Reduction
from capdr._search.answer import SteadyProof
from witness import Circuit
from witness.builder import Builder, add_signals
from witness.circuit import FALSE, TRUE, Clause


def add_phases(reduction: Reduction, steady: SteadyProof) -> tuple[Circuit, list[Clause]]:
    """The reduction's base with those latches, and the whole invariant."""
    view, base = steady.view, reduction.base
    skipped = len(view.start_up)
    timed = add_signals(base, skipped + 1 + view.folded)
    builder, phases = Builder(timed), timed.latches[base.latch_count :]
    nexts = [FALSE, *phases[:-1]]
    nexts[skipped] = builder.any_of([nexts[skipped], phases[-1]])

    now = reduction.restore(reduction.circuit.latches)
    known: list[list[Clause]] = [
        [(lit,) for lit in reduction.restore(state)] for state in view.start_up
    ]
    known.append(_invariant(builder, steady, now))
    if view.folded:
        later = [timed.nexts[timed.latches.index(latch)] for latch in now]
        known.append([*_invariant(builder, steady, later), *((bad ^ 1,) for bad in timed.bads)])
    clauses = [*reduction.facts, tuple(phases)]
    for phase, claims in zip(phases, known, strict=True):
        clauses += _simplified((phase ^ 1, *claim) for claim in claims)
    resets = [*timed.resets[: base.latch_count], TRUE, *[FALSE] * (len(phases) - 1)]
    nexts = [*timed.nexts[: base.latch_count], *nexts]
    return replace(builder.finish(), nexts=nexts, resets=resets), clauses


def _invariant(builder: Builder, steady: SteadyProof, state: Sequence[int]) -> list[Clause]:
    """With the given literals in the places of the view's latches."""
    inner, clauses = steady.view.reduction, steady.proof.clauses
    leaves = [*[FALSE] * (1 + inner.base.input_count), *state]
    facts = [tuple(leaves[lit >> 1] ^ lit & 1 for lit in fact) for fact in inner.facts]
    # A gate's origin may read inputs that only the facts make irrelevant, so gates are built anew.
    signals = [*dict.fromkeys(chain(*clauses))]
    given = [leaves[origin >> 1] for origin in inner.origins[: inner.circuit.first_gate]]
    copies = dict(zip(signals, builder.copy(inner.circuit, given, signals), strict=True))
    return [*facts, *(tuple(map(copies.__getitem__, clause)) for clause in clauses)]


def _simplified(clauses: Iterable[Clause]) -> Iterator[Clause]:
    for clause in clauses:
        literals = dict.fromkeys(literal for literal in clause if literal != FALSE)
        if TRUE not in literals and not any(literal ^ 1 in literals for literal in literals):
            yield tuple(literals)
