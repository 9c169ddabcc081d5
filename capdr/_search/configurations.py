"""The engine configurations that a schedule can name."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

from capdr._options import MAX_SEED
from capdr._search.answer import Answer
from capdr._search.bounded.bmc import BmcSettings, run_bmc
from capdr._search.bounded.induction import run_induction
from capdr._search.pdr.effort import dynamic_effort, heavy_effort, light_effort, no_effort
from capdr._search.pdr.engine import PdrSettings, run_pdr
from capdr._search.pdr.extension import run_extended_pdr
from capdr._search.pdr.localisation import run_localised_pdr
from capdr._search.simulation import run_simulation
from capdr._search.task import Task

Engine = Callable[[Task], Answer]
Pool = Literal["latches", "signals"]


@dataclass(frozen=True)
class Configuration:
    name: str
    engine: Engine = field(compare=False)
    over_latches: bool = True
    """Whether its proofs are clauses over latches, which can be written as DIMACS."""
    trades: Pool | None = None
    """It trades with those whose lemmas are about the same state variables."""
    seed_offset: int = 0
    backend: str | None = None
    """In place of the user's choice."""

    def run(self, task: Task) -> Answer:
        seed = (task.options.seed + self.seed_offset) % (MAX_SEED + 1)
        options = replace(task.options, seed=seed, backend=self.backend or task.options.backend)
        return self.engine(replace(task, options=options))

    def reseeded(self, offset: int) -> "Configuration":
        """Replay logs of version 0.1 name such configurations."""
        return replace(self, name=f"{self.name}#{offset}", seed_offset=offset)


def _pdr(name: str, settings: PdrSettings, *, trades: bool = True) -> Configuration:
    pool: Pool = "signals" if settings.internal_signals else "latches"
    engine = partial(run_pdr, settings)
    return Configuration(name, engine, not settings.internal_signals, pool if trades else None)


PDR = _pdr("pdr", PdrSettings())
PDR_NO_CTG = _pdr("pdr-no-ctg", PdrSettings(no_effort))
PDR_DYNAMIC = _pdr("pdr-dynamic", PdrSettings(dynamic_effort))
PDR_HEAVY = _pdr("pdr-heavy", PdrSettings(heavy_effort))
# One unlucky obligation can cost ten times the usual, so some workers must keep their own frames.
PDR_THOROUGH = _pdr("pdr-thorough", PdrSettings(light_effort, shortcuts=False), trades=False)
PDR_PAPER = _pdr("pdr-paper", PdrSettings(no_effort, shortcuts=False, plain=True), trades=False)
PDR_SIGNALS = _pdr("pdr-signals", PdrSettings(internal_signals=True))
PDR_SIGNALS_NO_CTG = _pdr("pdr-signals-no-ctg", PdrSettings(no_effort, internal_signals=True))
PDR_SIGNALS_DYNAMIC = _pdr(
    "pdr-signals-dynamic", PdrSettings(dynamic_effort, internal_signals=True), trades=False
)
PDR_XOR = Configuration(
    "pdr-xor", partial(run_extended_pdr, PdrSettings(light_effort, shortcuts=False))
)
PDR_LOCAL = Configuration("pdr-local", partial(run_localised_pdr, PdrSettings()))
PDR_LOCAL_DYNAMIC = Configuration(
    "pdr-local-dynamic", partial(run_localised_pdr, PdrSettings(dynamic_effort))
)
BMC = Configuration("bmc", partial(run_bmc, BmcSettings()))
BMC_CADICAL = replace(BMC, name="bmc-cadical", backend="pysat")
BMC_KISSAT = Configuration(
    "bmc-kissat", partial(run_bmc, BmcSettings(10, 0.5, 100_000, kissat=True))
)
BMC_10 = Configuration(
    "bmc-10", partial(run_bmc, BmcSettings(10, first_conflicts=10_000)), backend="pysat"
)
KIND = Configuration("kind", run_induction, over_latches=False)
KIND_STEP = Configuration("kind-step", partial(run_induction, base_last=True), over_latches=False)
KIND_CADICAL = replace(KIND_STEP, name="kind-cadical", backend="pysat")
SIMULATION = Configuration("simulation", run_simulation)

CONFIGURATIONS = {
    each.name: each
    for each in (
        *(PDR, PDR_NO_CTG, PDR_DYNAMIC, PDR_HEAVY, PDR_THOROUGH, PDR_PAPER, PDR_XOR),
        *(PDR_SIGNALS, PDR_SIGNALS_NO_CTG, PDR_SIGNALS_DYNAMIC, PDR_LOCAL, PDR_LOCAL_DYNAMIC),
        *(BMC, BMC_10, BMC_CADICAL, BMC_KISSAT, KIND, KIND_STEP, KIND_CADICAL, SIMULATION),
    )
}
