"""The way back for any step whose signals are signals of its source."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from capdr._kernel import close_loop
from capdr._reduce.counterexample import Counterexample, settled
from capdr._reduce.proof import Proof, carry, conjoin
from capdr._reduce.step import Context, Reduced, Refinement
from capdr._system.work import GaveUpError
from capdr._tuning import steps as tuned
from witness import Circuit
from witness.circuit import Clause

_CACHED_STEPS = 256


@dataclass(frozen=True)
class Renamed(Reduced):
    """The problem has the source's runs and properties, on a part of its signals."""

    source: Circuit
    problem: Circuit
    origins: Sequence[int]
    """For each variable, a literal of the source that equals it while the facts hold.

    A step that builds new gates gives the origins only up to the last latch.
    """
    facts: Sequence[Clause] = ()
    """Inductive clauses over the source that the step relied on."""

    def restore(self, literals: Iterable[int]) -> Clause:
        return tuple(self.origins[literal >> 1] ^ literal & 1 for literal in literals)

    def lift_proof(self, proof: Proof) -> Proof:
        lifted = carry(proof, self.problem, self.source, self.origins)
        return conjoin(lifted, self.source, self.facts)

    def lift_trace(self, run: Counterexample, context: Context) -> Counterexample | Refinement:
        problem = self.problem
        run = settled(problem, run)
        # Very long traces have few inputs, and repeat themselves.
        restore = lru_cache(maxsize=_CACHED_STEPS)(self.restore)
        decisive = [*problem.inputs, *problem.latches] if run.decisive is None else run.decisive
        run = replace(
            run,
            initial=self.restore(lit for lit in run.initial if lit & ~1 in problem.latches),
            inputs=[*map(restore, map(tuple, run.inputs))],
            decisive=self.restore(decisive),
        )
        return run if run.loop is None else self._closed(run, run.loop)

    def _closed(self, run: Counterexample, start: int) -> Counterexample:
        """The latches that the step removed must return too, which may take several rounds."""
        source = self.source
        steps = min(tuned.MOST_LASSO_GATE_STEPS // source.variable_count, tuned.MOST_LASSO_STEPS)
        most = 2 + steps // (len(run.inputs) - start)
        fixed = [signal for signal in run.decisive or () if signal in source.inputs]
        if not (closed := close_loop(source, fixed, run.initial, run.inputs, start, most)):
            raise GaveUpError(f"found latches that do not return within {most} rounds of the loop")
        rounds, helpers = closed
        inputs = [(*helpers, *step) for step in run.inputs]
        lasso = Counterexample(run.initial, inputs[:start] + rounds * inputs[start:])
        return replace(settled(replace(source, bads=()), lasso), decisive=run.decisive)

    def lower(self, literal: int) -> int | None:
        lowered = self._by_origin.get(literal & ~1)
        return None if lowered is None else lowered ^ literal & 1

    @property
    def lifts_facts(self) -> bool:
        return True

    def latch_origin(self, position: int) -> Hashable:
        return self.source.latches.index(self.origins[self.problem.latches[position] >> 1] & ~1)

    @cached_property
    def _by_origin(self) -> dict[int, int]:
        return {
            origin & ~1: 2 * n ^ origin & 1 for n, origin in enumerate(self.origins) if origin > 1
        }
