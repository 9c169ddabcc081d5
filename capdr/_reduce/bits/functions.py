"""Recovers next-state functions where a model only checks the next state that its inputs propose.

Models of software are often written so: each latch takes an input, and the constraints, or a flag
that never rises again, say whether that was a step of the program. Random inputs then never are,
and no constant travels from one step to the next. kernel/recover/ has the method.

The problem has the source's latches and its legal steps. With a flag it lacks the states after an
illegal step, the *dead end*, so a proof is widened by those.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from capdr import _kernel
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof, added, carry, simplified
from capdr._reduce.step import Context, Reduced, Step
from capdr._tuning import steps as tuned
from witness import Circuit
from witness.builder import Builder, shift


@dataclass(frozen=True)
class Recovered(Reduced):
    source: Circuit
    problem: Circuit
    inputs: Sequence[int]
    """What each input of the source is in the problem."""
    choices: Sequence[int]
    """What each further input of the problem is in the source."""
    dead_end: Sequence[int]
    """A cube over the source's latches, or nothing if the constraints were the relation."""

    def lift_trace(self, run: Counterexample, context: Context) -> Counterexample:
        distance = 2 * len(self.choices)
        initial = [literal - distance for literal in run.initial]
        inputs = _kernel.watch(self.problem, run.initial, run.inputs, self.inputs)
        return Counterexample(initial, inputs, run.failed)

    def lift_proof(self, proof: Proof) -> Proof:
        source = self.source
        origins = [0, *source.inputs, *self.choices, *source.latches]
        lifted = carry(proof, self.problem, source, origins)
        if not self.dead_end:
            return lifted
        dead_end = shift(source, self.dead_end, *added(lifted, source))
        widened = ((*clause, literal) for literal in dead_end for clause in lifted.clauses)
        return replace(lifted, clauses=[*simplified(widened)])

    @property
    def promise(self) -> float:
        return tuned.PROMISE_OF_FUNCTIONS


def recover_functions(circuit: Circuit, context: Context) -> Recovered | None:
    if circuit.justice:
        return None
    if not (found := _kernel.recover_functions(circuit, tuned.FUNCTIONS_BUDGET, context.charge)):
        return None
    problem, inputs, choices, dead_end = found
    if dead_end:
        builder = Builder(problem)
        alive = builder.all_of(literal + 2 * len(choices) for literal in dead_end) ^ 1
        problem = replace(builder.finish(), constraints=[*problem.constraints, alive])
    return Recovered(circuit, problem, inputs, choices, dead_end)


RECOVER_FUNCTIONS = Step("recover-functions", recover_functions)
