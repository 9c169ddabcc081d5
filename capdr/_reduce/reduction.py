"""The preprocessing steps, in their order, and the record that undoes them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import TYPE_CHECKING

from capdr import _kernel
from capdr._reduce.first_cycle import add_first_cycle, constrain_resets
from witness import Circuit, WordModel
from witness.builder import Builder
from witness.circuit import FALSE, Clause, literal_array
from witness.models import Model

if TYPE_CHECKING:
    from capdr._reduce.words.blasting import Blasting

_CONSTANT_BUDGET = 50_000_000
_LATCH_BUDGET = 300_000_000
_GATE_BUDGET = 100_000_000
_STABILISER_BUDGET = 100_000_000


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
    stabilisers: Sequence[tuple[int, bool]] = ()
    """Of `circuit`, if it has justice properties. kernel/live/stabilisers.hpp defines them."""
    words: "Blasting | None" = None
    """What `model` was made from, if the user gave words."""

    @property
    def source(self) -> Model:
        """What certificates refer to."""
        return self.words.model if self.words else self.model

    def restore(self, literals: Iterable[int]) -> Clause:
        return tuple(self.origins[literal >> 1] ^ literal & 1 for literal in literals)


def reduce_model(model: Model, proved: Sequence[Clause] = ()) -> Reduction:
    """The engines take the proved clauses, an inductive invariant over latches, for granted."""
    if isinstance(model, WordModel):
        from capdr._reduce.words.blasting import blast  # An AIGER run should not wait for this.

        return reduce_blasted(blast(model))
    base = assuming = constrain_resets(add_first_cycle(model))
    if proved:
        builder = Builder(base)
        granted = builder.all_of(map(builder.any_of, proved))
        base = builder.finish()
        assuming = replace(base, constraints=[*base.constraints, granted])
    reduction = Reduction(model, base, *_cut(assuming), proved)
    # Induction finds these constants too, but on a large circuit not within its budget.
    reduction = _merge_latches(
        reduction, _kernel.constant_latches(reduction.circuit, _CONSTANT_BUDGET)
    )
    reduction = _merge_latches(
        reduction, _kernel.equivalent_latches(reduction.circuit, _LATCH_BUDGET)
    )
    reduction = _merge_gates(reduction)
    return _stabilise(reduction) if model.justice else reduction


def reduce_blasted(words: "Blasting") -> Reduction:
    return replace(reduce_model(words.circuit), words=words)


def _cut(
    circuit: Circuit, replacements: Sequence[int] | None = None
) -> tuple[Circuit, Sequence[int]]:
    """The kernel knows no justice, so those literals pass through it as bad ones."""
    bads = [*circuit.bads, *chain(*circuit.justice)]
    cut, origins = _kernel.reduce(replace(circuit, bads=bads), replacements)
    literals = iter(cut.bads)
    bads, *justice = ([*islice(literals, len(each))] for each in (circuit.bads, *circuit.justice))
    return replace(cut, bads=bads, justice=justice), origins


def _stabilise(reduction: Reduction) -> Reduction:
    first, *others = map(set, reduction.circuit.justice)
    circuit = replace(reduction.circuit, bads=sorted(first.intersection(*others)))
    return replace(reduction, stabilisers=_kernel.find_stabilisers(circuit, _STABILISER_BUDGET))


def _merge_gates(reduction: Reduction) -> Reduction:
    return _replace(reduction, _kernel.equivalent_gates(reduction.circuit, _GATE_BUDGET))


def _merge_latches(reduction: Reduction, leaders: Sequence[int]) -> Reduction:
    facts: list[Clause] = []
    for latch in reduction.circuit.latches:
        if (leader := leaders[latch >> 1]) >> 1 == FALSE:
            facts.append(reduction.restore([latch ^ leader ^ 1]))
        elif leader != latch:
            facts += map(reduction.restore, [(latch, leader ^ 1), (latch ^ 1, leader)])
    return _replace(reduction, leaders, facts) if facts else reduction


def _replace(
    reduction: Reduction, replacements: Sequence[int], facts: Sequence[Clause] = ()
) -> Reduction:
    circuit, origins = _cut(reduction.circuit, replacements)
    origins = literal_array(reduction.restore(origins))
    return replace(reduction, circuit=circuit, origins=origins, facts=[*reduction.facts, *facts])
