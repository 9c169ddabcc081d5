"""k-induction, without simple-path constraints, which the witness circuit could not express."""

from capdr._answer import Charge, Counterexample, InductionProof
from capdr._engines.unrolling import Unrolling
from capdr._options import Options
from witness import Circuit


def run_induction(
    circuit: Circuit, _options: Options, charge: Charge
) -> Counterexample | InductionProof:
    base = Unrolling(circuit, charge, from_reset=True)
    step = Unrolling(circuit, charge, from_reset=False)
    step.extend()
    while True:
        base.extend()
        if base.can_end_badly():
            return base.counterexample()
        step.extend()
        if not step.can_end_badly():
            return InductionProof(base.steps)
