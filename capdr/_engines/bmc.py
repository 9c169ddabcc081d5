"""Bounded model checking. It finds counterexamples, and never ends on a safe model."""

from capdr._answer import Charge, Counterexample
from capdr._engines.unrolling import Unrolling
from capdr._options import Options
from witness import Circuit


def run_bmc(stride: int, circuit: Circuit, _options: Options, charge: Charge) -> Counterexample:
    """A stride above 1 skips the costly proofs that the last depths before a bug are safe.

    It may then miss a counterexample whose constraints cannot be met to the end of its stride.
    """
    run = Unrolling(circuit, charge, from_reset=True)
    while True:
        run.extend(stride)
        if run.can_end_badly():
            return run.counterexample()
