"""rlive (Xia et al., CAV 2024): a depth-first search from hit to hit, as a series of questions.

Each asks for a hit from the state after the last one. Where none is reachable, the invariant is a
shoal: a region that no fair run enters. Later questions keep out of all shoals. The search ends
when a state recurs or reset is in a shoal. A state ranks above one that lies in an earlier shoal.

Shoals are not minimised. That would halve them, but has not been seen to solve more.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from capdr._kernel import Playback
from capdr._reduce.counterexample import Counterexample, narrowed
from capdr._reduce.live.monitor import Monitor, build_monitor
from capdr._reduce.live.ranking import Ranking
from capdr._reduce.proof import Proof, added, translated
from capdr._reduce.step import Context, Reduced, Refinement, Step
from capdr._system.work import GaveUpError
from witness import Circuit
from witness.builder import Builder, add_signals, shift
from witness.circuit import FALSE, TRUE, Clause
from witness.clause_gates import conjoin_clauses


@dataclass(frozen=True)
class Shoals(Reduced):
    source: Circuit
    problem: Circuit
    """Its last latch says that the step before was a hit. It is bad, unless that led to a shoal."""
    monitor: Monitor
    shoals: Sequence[Sequence[Clause]] = ()
    path: Sequence[tuple[Sequence[int], Counterexample]] = ()
    """The resets of each question that found a hit, and the run up to that."""

    reviews_proofs = True

    def lift_trace(self, run: Counterexample, context: Context) -> Counterexample | Refinement:
        question = self.problem
        played = Playback(question, run.initial, run.inputs)
        if not played.failure:
            raise GaveUpError("gave a run that does not fail")
        last = played.failure[0]
        path = [*self.path, (question.resets, Counterexample(run.initial, run.inputs[:last]))]
        inputs = [*chain.from_iterable(part.inputs for _, part in path), run.inputs[last]]
        context.charge(len(inputs) * self.source.variable_count)
        whole = narrowed(replace(path[0][1], inputs=inputs), question, self.source)
        if whole.failed is not None:
            return whole
        start = [*(~literal & 1 for literal in played.failing_state[:-1]), FALSE]
        onward = replace(self, problem=replace(question, resets=start), path=path)
        return Refinement(onward)

    def review_proof(self, proof: Proof) -> Refinement | None:
        if not self.path:
            return None
        circuit, shoal = self._shoal(proof)
        builder = Builder(circuit)
        constraints = [*circuit.constraints, builder.all_of(map(builder.any_of, shoal)) ^ 1]
        question = replace(builder.finish(), resets=self.path[-1][0], constraints=constraints)
        back = replace(self, problem=question, shoals=[*self.shoals, shoal], path=self.path[:-1])
        return Refinement(back)

    def lift_proof(self, proof: Proof) -> Proof:
        circuit, last = self._shoal(proof)
        shoals = [*self.shoals, last]
        ranking = Ranking(self.monitor, circuit, len(shoals))
        outside = [TRUE]
        for shoal in shoals:
            inside = conjoin_clauses(ranking.builder, ranking.clauses(circuit, shoal), factor=False)
            outside.append(ranking.builder.conjoin(outside[-1], inside ^ 1))
        above = ranking.above([*ranking.bits, *outside[:-1], *ranking.unseen], FALSE)
        return ranking.proof(above, [(outside[-1] ^ 1,)], chain(*shoals))

    def _shoal(self, proof: Proof) -> tuple[Circuit, list[Clause]]:
        """The invariant where the last step was no hit, and the question with its gates."""
        question = self.problem
        if not proof.on_state or proof.induction or any(added(proof, question)):
            raise GaveUpError("cannot make a shoal of this proof")
        builder, given = Builder(question), [*range(0, 2 * question.variable_count, 2)]
        given[question.latches[-1] >> 1] = FALSE
        shoal = translated(proof.clauses, partial(builder.copy, proof.circuit, given))
        return builder.finish(), shoal

    def safe_steps(self, steps: int) -> int:
        return 0


def seek_shoals(circuit: Circuit, context: Context) -> Shoals | None:
    if not circuit.justice:
        return None
    monitor = build_monitor(circuit)
    wide = add_signals(monitor.circuit, 1)
    nexts = [*wide.nexts[:-1], *shift(monitor.circuit, [monitor.hit], 1)]
    question = replace(wide, nexts=nexts, bads=[*wide.bads, wide.latches[-1]], justice=())
    return Shoals(circuit, question, monitor)


SEEK_SHOALS = Step("seek-shoals", seek_shoals, routine=True)
