"""The engine configurations that a schedule can name."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from capdr._options import MAX_SEED
from capdr._search.answer import Answer
from capdr._search.bmc import run_bmc
from capdr._search.induction import run_induction
from capdr._search.pdr.effort import dynamic_effort, no_effort
from capdr._search.pdr.engine import PdrSettings, run_pdr
from capdr._search.pdr.extension import run_extended_pdr
from capdr._search.pdr.localisation import run_localised_pdr
from capdr._search.simulation import run_simulation
from capdr._search.task import Task

Engine = Callable[[Task], Answer]


@dataclass(frozen=True)
class Configuration:
    name: str
    engine: Engine = field(compare=False)
    over_latches: bool = True
    """Whether its proofs are clauses over latches, which can be written as DIMACS."""
    trades: bool = False
    """Whether its lemmas are about the whole circuit's latches, so that others can use them."""
    seed_offset: int = 0

    def run(self, task: Task) -> Answer:
        seed = (task.options.seed + self.seed_offset) % (MAX_SEED + 1)
        return self.engine(replace(task, options=replace(task.options, seed=seed)))

    def reseeded(self, offset: int) -> "Configuration":
        return replace(self, name=f"{self.name}#{offset}", seed_offset=offset)


PDR = Configuration("pdr", partial(run_pdr, PdrSettings()), trades=True)
PDR_PAPER = Configuration("pdr-paper", partial(run_pdr, PdrSettings(no_effort, plain=True)))
PDR_XOR = Configuration("pdr-xor", partial(run_extended_pdr, PdrSettings()))
PDR_NO_CTG = Configuration("pdr-no-ctg", partial(run_pdr, PdrSettings(no_effort)), trades=True)
PDR_DYNAMIC = Configuration(
    "pdr-dynamic", partial(run_pdr, PdrSettings(dynamic_effort)), trades=True
)
PDR_SIGNALS = Configuration(
    "pdr-signals", partial(run_pdr, PdrSettings(internal_signals=True)), over_latches=False
)
PDR_LOCAL = Configuration("pdr-local", partial(run_localised_pdr, PdrSettings()))
BMC = Configuration("bmc", partial(run_bmc, 1))
BMC_10 = Configuration("bmc-10", partial(run_bmc, 10))
KIND = Configuration("kind", run_induction, over_latches=False)
SIMULATION = Configuration("simulation", run_simulation)

_ALL = (PDR, PDR_PAPER, PDR_XOR, PDR_NO_CTG, PDR_DYNAMIC, PDR_SIGNALS, PDR_LOCAL)
CONFIGURATIONS = {each.name: each for each in (*_ALL, BMC, BMC_10, KIND, SIMULATION)}
