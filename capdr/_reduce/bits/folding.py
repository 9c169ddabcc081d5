"""Takes a whole clock cycle in one step (Bjesse and Kukula, ICCAD 2005).

Yosys models a design with several clocks in two steps for each cycle, with two latches for each
flip-flop. Once the steps are folded, reduction finds that half of those are not needed.

A proof gains a latch that is true in the second half of a cycle. In the first half the invariant
holds, and in the second it will hold next. Such clauses read inputs, and so need no history.
"""

from dataclasses import dataclass, replace
from functools import partial

from capdr import _kernel
from capdr._reduce.bits.rhythm import parities_worth_folding
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.history import on_state
from capdr._reduce.proof import Proof, added, simplified, translated
from capdr._reduce.step import Context, Reduced, Step
from capdr._tuning import steps as tuned
from witness import Circuit
from witness.builder import Builder, add_signals
from witness.circuit import FALSE, cone


@dataclass(frozen=True)
class Folded(Reduced):
    source: Circuit
    problem: Circuit
    """It has the source's latches, and its inputs twice."""

    def lift_trace(self, run: Counterexample, context: Context) -> Counterexample:
        shift, second = 2 * self.source.input_count, self.source.inputs.stop
        steps: list[list[int]] = []
        for inputs in run.inputs:
            steps.append([literal for literal in inputs if literal < second])
            steps.append([literal - shift for literal in inputs if literal >= second])
        initial = [lit - shift for lit in run.initial if lit & ~1 in self.problem.latches]
        return Counterexample(initial, steps)

    def lift_proof(self, proof: Proof) -> Proof:
        """The proof's own latches move once in a cycle, so they need its first half remembered."""
        proof = on_state(proof)
        source, inner, count = self.source, proof.circuit, self.source.latch_count
        own_count, width = added(proof, self.problem)[0], source.input_count
        first_half = {
            variable: 2 * (variable if variable <= width else variable - width)
            for variable in cone(inner, inner.nexts[count:])[0]
            if variable <= width or 0 < variable - 2 * width <= count
        }
        timed = add_signals(source, own_count + len(first_half) + 1)
        builder, (*latches, late) = Builder(timed), timed.latches
        state, own = latches[: count + own_count], latches[count : count + own_count]
        cycle = [FALSE, *[FALSE] * width, *timed.inputs, *state]
        for variable, memory in zip(first_half, latches[len(state) :], strict=True):
            cycle[variable] = memory
        own_later = builder.copy(inner, cycle, inner.nexts[count:])
        no_inputs = [FALSE] * (1 + inner.input_count)
        now, later = (
            translated(proof.clauses, partial(builder.copy, inner, [*no_inputs, *values]))
            for values in (state, [*timed.nexts[:count], *own_later])
        )
        later += [(bad ^ 1,) for bad in timed.bads]
        clauses = [*((late, *each) for each in now), *((late ^ 1, *each) for each in later)]
        nexts = [*timed.nexts[:count], *map(partial(builder.select, late), own_later, own)]
        circuit = replace(
            builder.finish(),
            nexts=[*nexts, *first_half.values(), late ^ 1],
            resets=[*timed.resets[:count], *inner.resets[count:], *timed.resets[len(state) :]],
        )
        return replace(proof, circuit=circuit, clauses=[*simplified(clauses)], on_state=False)

    @property
    def promise(self) -> float:
        return tuned.PROMISE_OF_FOLDING

    def safe_steps(self, steps: int) -> int:
        return 2 * steps


def fold(circuit: Circuit, context: Context) -> Folded | None:
    if circuit.justice or 0 not in parities_worth_folding(circuit, _kernel.find_rhythm(circuit)[1]):
        return None
    return Folded(circuit, _kernel.fold(circuit))


FOLD = Step("fold", fold)
