"""Bounded model checking. It finds a shortest counterexample, and never ends on a safe model."""

from capdr._answer import Charge, Counterexample
from capdr._engines.unrolling import Unrolling
from witness import Circuit


def run_bmc(circuit: Circuit, charge: Charge) -> Counterexample:
    run = Unrolling(circuit, charge, from_reset=True)
    while True:
        run.extend()
        if run.can_end_badly():
            return run.counterexample()
