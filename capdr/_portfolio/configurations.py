"""The engine configurations that a schedule can name."""

from dataclasses import dataclass, replace

from capdr._answer import Answer, Charge
from capdr._options import Options
from capdr._pdr.engine import PdrSettings, run_pdr
from witness import Circuit


@dataclass(frozen=True)
class Configuration:
    name: str
    pdr: PdrSettings | None = None
    seed_offset: int = 0

    @property
    def gives_invariant(self) -> bool:
        """Whether its proofs, if it has any, are clauses over latches."""
        return self.name != "kind" and not (self.pdr and self.pdr.internal_signals)

    def run(self, circuit: Circuit, options: Options, charge: Charge) -> Answer:
        if self.pdr:
            return run_pdr(self.pdr, circuit, replace(options, seed=options.seed ^ self.seed_offset), charge)
        from capdr._engines.bmc import run_bmc
        from capdr._engines.induction import run_induction

        return (run_bmc if self.name == "bmc" else run_induction)(circuit, charge)


PDR = Configuration("pdr", PdrSettings())
BMC = Configuration("bmc")
KIND = Configuration("kind")
