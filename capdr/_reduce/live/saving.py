"""Liveness to safety (Biere, Artho and Schuppan, 2002): an input saves the state in a copy.

Meeting the saved state again is bad, if the loop was fair. The saving input is the last. One form
finds loops soonest, and the other has invariants from which a ranking can be made.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from capdr._reduce.counterexample import Counterexample, narrowed
from capdr._reduce.live.monitor import Monitor, build_monitor
from capdr._reduce.live.ranking import Ranking
from capdr._reduce.proof import Proof, added, translated
from capdr._reduce.step import Context, Reduced, Step
from capdr._system.work import GaveUpError
from witness import Circuit
from witness.builder import Builder, add_signals, shift
from witness.circuit import FALSE, TRUE, Clause
from witness.clause_gates import conjoin_clauses


@dataclass(frozen=True)
class Saved(Reduced):
    source: Circuit
    problem: Circuit
    monitor: Monitor | None = None
    """Only the form for proofs has one."""

    def lift_trace(self, run: Counterexample, context: Context) -> Counterexample:
        return narrowed(run, self.problem, self.source)

    def lift_proof(self, proof: Proof) -> Proof:
        """A state ranks above one after whose saving the invariant rules it out."""
        if not self.monitor or proof.induction or any(added(proof, self.problem)):
            raise GaveUpError("cannot make a ranking of this proof")
        watched = self.monitor.circuit
        # Of the latches that saving adds, only the first is real.
        real = add_signals(watched, 1)
        nexts = [*real.nexts[:-1], *shift(watched, [self.monitor.progress], 1)]
        ranking = Ranking(self.monitor, replace(real, nexts=nexts))
        builder, (*state, progressed) = ranking.builder, ranking.circuit.latches
        gates = ranking.literals(
            watched, range(watched.latches.stop, 2 * watched.variable_count, 2)
        )

        def invariant(saved: int, copy: Sequence[int]) -> list[Clause]:
            given = [FALSE, *watched.inputs, FALSE, *state, progressed, saved, *copy, *gates]
            return translated(proof.clauses, partial(builder.copy, proof.circuit, given))

        after_saving = invariant(TRUE, [*map(ranking.other, state)])
        follows = conjoin_clauses(builder, after_saving, factor=False)
        never_follows = builder.conjoin(ranking.other(progressed), follows ^ 1)
        unsaved = invariant(FALSE, [FALSE] * len(state))
        return ranking.proof(ranking.above(ranking.bits, never_follows), unsaved, after_saving)


def save_for_bugs(circuit: Circuit, context: Context) -> Saved | None:
    return Saved(circuit, _for_bugs(circuit)) if circuit.justice else None


def save_for_proofs(circuit: Circuit, context: Context) -> Saved | None:
    if not circuit.justice:
        return None
    return Saved(circuit, _for_proofs(monitor := build_monitor(circuit)), monitor)


SAVE_FOR_BUGS = Step("save-for-bugs", save_for_bugs, routine=True)
SAVE_FOR_PROOFS = Step("save-for-proofs", save_for_proofs, routine=True)


def _for_bugs(circuit: Circuit) -> Circuit:
    """Fails at the end of every fair loop. A flag for each literal shows it seen since the save."""
    recurring, count = sorted(set(chain(*circuit.justice))), circuit.latch_count
    wide = add_signals(circuit, count + 1 + len(recurring), inputs=1)
    builder, save = Builder(wide), wide.inputs[-1]
    state, copy, (saved, *flags) = (
        wide.latches[:count],
        wide.latches[count : 2 * count],
        wide.latches[2 * count :],
    )
    seen = dict(zip(sorted(set(chain(*wide.justice))), flags, strict=True))
    in_loop = builder.any_of([save, saved])
    nexts = [*wide.nexts[:count], *_saving(builder, save, state, copy), in_loop]
    for literal, flag in seen.items():
        nexts.append(
            builder.any_of([builder.conjoin(save ^ 1, flag), builder.conjoin(in_loop, literal)])
        )
    fair = builder.any_of(builder.all_of(map(seen.__getitem__, group)) for group in wide.justice)
    closed = builder.conjoin(fair, _equal(builder, state, copy))
    return replace(builder.finish(), nexts=nexts, bads=[*wide.bads, closed], justice=())


def _for_proofs(monitor: Monitor) -> Circuit:
    """Saves only after progress, and forgets on a step that is not calm.

    Its invariant then ranks any two states. The new latches say that the last step made progress,
    and that a state is saved; then comes the copy.
    """
    count = monitor.circuit.latch_count
    wide = add_signals(monitor.circuit, 2 + count, inputs=1)
    calm, progress = shift(monitor.circuit, [monitor.calm, monitor.progress], 2 + count, inputs=1)
    builder = Builder(wide)
    state, (progressed, saved, *copy) = wide.latches[:count], wide.latches[count:]
    save = builder.conjoin(wide.inputs[-1], progressed)
    in_loop = builder.conjoin(calm, builder.any_of([save, saved]))
    nexts = [*wide.nexts[:count], progress, in_loop, *_saving(builder, save, state, copy)]
    closed = builder.all_of([progressed, saved, _equal(builder, state, copy)])
    return replace(builder.finish(), nexts=nexts, bads=[*wide.bads, closed], justice=())


def _saving(builder: Builder, save: int, state: Sequence[int], copy: Sequence[int]) -> list[int]:
    return [builder.select(save, *pair) for pair in zip(state, copy, strict=True)]


def _equal(builder: Builder, state: Sequence[int], copy: Sequence[int]) -> int:
    return builder.any_of(map(builder.differ, state, copy)) ^ 1
