"""The preprocessing steps, in their order, and the record that undoes them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from capdr import _kernel
from capdr._reduce.first_cycle import add_first_cycle, constrain_resets
from witness import Circuit
from witness.builder import Builder
from witness.circuit import FALSE, Clause, literal_array

_LATCH_BUDGET = 300_000_000
_GATE_BUDGET = 100_000_000


@dataclass(frozen=True)
class Reduction:
    model: Circuit
    base: Circuit
    """The circuit that answers are carried back to: the model with its first-cycle latch."""
    circuit: Circuit
    """What the engines solve."""
    origins: Sequence[int]
    """For each variable of `circuit`, a literal of `base` that equals it while the facts hold."""
    facts: Sequence[Clause] = ()
    """Inductive clauses over the latches of `base` that the steps relied on."""

    def restore(self, literals: Iterable[int]) -> Clause:
        return tuple(self.origins[literal >> 1] ^ literal & 1 for literal in literals)


def reduce_model(model: Circuit, proved: Sequence[Clause] = ()) -> Reduction:
    """The engines take the proved clauses, an inductive invariant over latches, for granted."""
    base = assuming = constrain_resets(add_first_cycle(model))
    if proved:
        builder = Builder(base)
        granted = builder.all_of(map(builder.any_of, proved))
        base = builder.finish()
        assuming = replace(base, constraints=[*base.constraints, granted])
    return _merge_gates(_merge_latches(Reduction(model, base, *_kernel.reduce(assuming), proved)))


def _merge_gates(reduction: Reduction) -> Reduction:
    return _replace(reduction, _kernel.equivalent_gates(reduction.circuit, _GATE_BUDGET))


def _merge_latches(reduction: Reduction) -> Reduction:
    leaders = _kernel.equivalent_latches(reduction.circuit, _LATCH_BUDGET)
    facts: list[Clause] = []
    for latch in reduction.circuit.latches:
        if (leader := leaders[latch >> 1]) >> 1 == FALSE:
            facts.append(reduction.restore([latch ^ leader ^ 1]))
        elif leader != latch:
            facts += map(reduction.restore, [(latch, leader ^ 1), (latch ^ 1, leader)])
    return _replace(reduction, leaders, facts)


def _replace(
    reduction: Reduction, replacements: Sequence[int], facts: Sequence[Clause] = ()
) -> Reduction:
    circuit, origins = _kernel.reduce(reduction.circuit, replacements)
    origins = literal_array(reduction.restore(origins))
    return replace(reduction, circuit=circuit, origins=origins, facts=[*reduction.facts, *facts])
