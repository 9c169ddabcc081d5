"""The first step for any circuit. Afterwards, every reset is a constant or absent.

Reset functions give way to constraints and a latch that is true in the first cycle alone. The bad
literals become the properties, and each justice property takes in the fairness literals.
"""

from dataclasses import dataclass, replace

from capdr._reduce.counterexample import Counterexample, settled
from capdr._reduce.proof import Proof, added, conjoin
from capdr._reduce.step import Context, Reduced, Step
from witness import Circuit
from witness.builder import Builder, add_signals, shift
from witness.circuit import TRUE, Clause
from witness.order import reset_functions


@dataclass(frozen=True)
class FirstCycle(Reduced):
    source: Circuit
    problem: Circuit

    def lift_trace(self, run: Counterexample, context: Context) -> Counterexample:
        run, end = settled(self.problem, run), self.source.latches.stop
        decisive = run.decisive and [signal for signal in run.decisive if signal < end]
        return replace(run, initial=[lit for lit in run.initial if lit < end], decisive=decisive)

    def lift_proof(self, proof: Proof) -> Proof:
        """A witness may not add constraints, so it has the reset functions and claims the ties."""
        flagged, circuit = _flagged(self.source), proof.circuit
        counts, shared = added(proof, flagged), len(self.source.fairness)
        resets = [*shift(flagged, flagged.resets, *counts), *circuit.resets[flagged.latch_count :]]
        circuit = replace(
            circuit,
            resets=resets,
            constraints=shift(flagged, flagged.constraints, *counts),
            fairness=circuit.justice[0][:shared] if circuit.justice else (),
            justice=[group[shared:] for group in circuit.justice],
        )
        return conjoin(replace(proof, circuit=circuit), flagged, _reset_ties(flagged))


def first_cycle(model: Circuit, context: Context | None = None) -> FirstCycle:
    flagged = _flagged(model)
    if not (ties := _reset_ties(flagged)):
        return FirstCycle(model, flagged)
    builder = Builder(flagged)
    constraints = [*flagged.constraints, *map(builder.any_of, ties)]
    pairs = zip(flagged.latches, flagged.resets, strict=True)
    resets = [reset if reset <= TRUE else latch for latch, reset in pairs]
    return FirstCycle(model, replace(builder.finish(), resets=resets, constraints=constraints))


FIRST_CYCLE = Step("first-cycle", first_cycle, routine=True)


def constant_reset_ties(flagged: Circuit) -> list[Clause]:
    """In the first cycle, each latch has its constant. DIMACS may rely on that unsaid."""
    *others, (first, _) = zip(flagged.latches, flagged.resets, strict=True)
    return [(first ^ 1, latch ^ reset ^ 1) for latch, reset in others if reset <= TRUE]


def _flagged(model: Circuit) -> Circuit:
    """With the first cycle's latch as the last, if there are reset functions."""
    flagged = add_signals(model, count := int(bool(reset_functions(model))))
    return replace(flagged, resets=[*flagged.resets[:-1], TRUE]) if count else flagged


def _reset_ties(flagged: Circuit) -> list[Clause]:
    """In the first cycle, each latch equals its reset function."""
    return [
        (flagged.latches[-1] ^ 1, latch ^ sign, reset ^ sign ^ 1)
        for latch, reset in reset_functions(flagged)
        for sign in (0, 1)
    ]
