"""k-liveness (Claessen and Sörensson, FMCAD 2012): no run has more than k hits while it is calm.

A run with more hits but no fair loop raises k. A state ranks above one that has counted more.
"""

from dataclasses import dataclass, replace

from capdr._reduce.counterexample import Counterexample, narrowed
from capdr._reduce.history import one_inductive
from capdr._reduce.live.monitor import Monitor, build_monitor
from capdr._reduce.live.ranking import Ranking
from capdr._reduce.proof import Proof
from capdr._reduce.step import Context, Keep, Reduced, Refinement, Step
from capdr._tuning import steps as tuned
from witness import Circuit
from witness.builder import Builder, add_signals, shift
from witness.circuit import FALSE, TRUE


@dataclass(frozen=True)
class Counted(Reduced):
    source: Circuit
    problem: Circuit
    monitor: Monitor

    def lift_trace(self, run: Counterexample, context: Context) -> Counterexample | Refinement:
        context.charge(len(run.inputs) * self.source.variable_count)
        if (run := narrowed(run, self.problem, self.source)).failed is not None:
            return run
        bound = self.problem.latch_count - self.monitor.circuit.latch_count
        # New latches come last, so all lemmas stay true.
        higher = _counting(self.monitor, int(tuned.GROWTH_OF_HITS * bound) + 1)
        return Refinement(replace(self, problem=higher), Keep.ALL)

    def lift_proof(self, proof: Proof) -> Proof:
        proof = one_inductive(proof)
        ranking = Ranking(self.monitor, proof.circuit)
        counter = ranking.circuit.latches[
            self.monitor.circuit.latch_count : self.problem.latch_count
        ]
        rank = [*ranking.bits, *(latch ^ 1 for latch in counter), *ranking.unseen]
        clauses = ranking.clauses(proof.circuit, proof.clauses)
        return ranking.proof(ranking.above(rank, FALSE), clauses, ())

    def lower(self, literal: int) -> int:
        return shift(self.source, [literal], self.problem.latch_count - self.source.latch_count)[0]


def count_hits(circuit: Circuit, context: Context) -> Counted | None:
    if not circuit.justice:
        return None
    return Counted(circuit, _counting(monitor := build_monitor(circuit), 0), monitor)


COUNT_HITS = Step("count-hits", count_hits, routine=True)


def _counting(monitor: Monitor, bound: int) -> Circuit:
    """The n-th new latch says that there were n hits, and one more than the bound is bad."""
    wide, count = add_signals(monitor.circuit, bound), monitor.circuit.latch_count
    calm, hit = shift(monitor.circuit, [monitor.calm, monitor.hit], bound)
    builder, counter = Builder(wide), wide.latches[count:]
    *carries, overflow = (builder.conjoin(hit, reached) for reached in [TRUE, *counter])
    nexts = [*wide.nexts[:count]]
    for latch, carry in zip(counter, carries, strict=True):
        nexts.append(builder.any_of([builder.conjoin(calm, latch), carry]))
    return replace(builder.finish(), nexts=nexts, bads=[*wide.bads, overflow], justice=())
