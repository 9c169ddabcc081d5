"""Finds signals that change only finitely often (Claessen and Sörensson, FMCAD 2012).

The circuit stays as it is, and carries them to the monitor of the next step.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from capdr._kernel import find_stabilisers
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof
from capdr._reduce.step import Context, Reduced, Step
from capdr._tuning import steps as tuned
from witness import Circuit


@dataclass(frozen=True, kw_only=True, repr=False)
class Stabilised(Circuit):
    stabilisers: Sequence[tuple[int, bool]]
    """kernel/live/stabilisers.hpp defines them."""


@dataclass(frozen=True)
class _Annotated(Reduced):
    source: Circuit
    problem: Stabilised

    def lift_trace(self, run: Counterexample, context: Context) -> Counterexample:
        return run

    def lift_proof(self, proof: Proof) -> Proof:
        return proof

    def lower(self, literal: int) -> int:
        return literal


def stabilise(circuit: Circuit, context: Context) -> Reduced | None:
    if not circuit.justice:
        return None
    first, *others = map(set, circuit.justice)
    recurring = replace(circuit, bads=sorted(first.intersection(*others)))
    found = find_stabilisers(recurring, tuned.STABILISER_BUDGET, context.charge)
    return _Annotated(circuit, Stabilised(**{**vars(circuit), "stabilisers": found}))


STABILISE = Step("stabilise", stabilise, routine=True)
