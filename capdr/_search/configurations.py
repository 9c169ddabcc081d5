"""The engine configurations that a schedule can name."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Literal

from capdr._kernel import System
from capdr._options import MAX_SEED
from capdr._search.answer import Answer, ClauseProof, Counterexample, LivenessProof
from capdr._search.bounded.bmc import BmcSettings, run_bmc
from capdr._search.bounded.induction import run_induction
from capdr._search.live.counting import run_counting
from capdr._search.live.runs import narrow
from capdr._search.live.saving import for_bugs, for_proofs
from capdr._search.live.shoals import run_shoals
from capdr._search.pdr.effort import dynamic_effort, heavy_effort, light_effort, no_effort
from capdr._search.pdr.engine import PdrSettings, run_pdr
from capdr._search.pdr.extension import run_extended_pdr
from capdr._search.pdr.localisation import run_localised_pdr
from capdr._search.pdr.steady import run_steady_pdr
from capdr._search.simulation import run_simulation
from capdr._search.task import Task
from capdr._system.work import GaveUpError
from witness import Circuit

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
    liveness: Literal["proofs", "bugs", "own", None] = "proofs"
    """What the safety question about justice properties is built for, unless it asks its own."""
    lazy: bool = False
    """Whether it starts with all arrays of a word-level model abstracted."""

    def question(self, task: Task) -> Circuit:
        """The circuit that the engine is given."""
        if not task.circuit.justice or self.liveness == "own":
            return task.circuit
        if self.liveness is None:
            raise GaveUpError("cannot decide justice properties")
        return for_bugs(task.circuit) if self.liveness == "bugs" else for_proofs(task.monitor())

    def run(self, task: Task) -> Answer:
        seed = (task.options.seed + self.seed_offset) % (MAX_SEED + 1)
        options = replace(task.options, seed=seed, backend=self.backend or task.options.backend)
        task = replace(task, options=options)
        if not task.reduction.words:
            return self._run_once(task)
        from capdr._search.words.refinement import run_refining

        return run_refining(self._run_once, task, lazy=self.lazy)

    def _run_once(self, task: Task) -> Answer:
        if (circuit := self.question(task)) is task.circuit:
            return self.engine(task)
        answer = self.engine(replace(task, circuit=circuit, system=cache(partial(System, circuit))))
        if isinstance(answer, Counterexample):
            return narrow(answer, circuit, task.circuit)
        assert isinstance(answer, ClauseProof)
        return LivenessProof("saving", circuit, [answer])

    def reseeded(self, offset: int) -> "Configuration":
        """Replay logs of version 0.1 name such configurations."""
        return replace(self, name=f"{self.name}#{offset}", seed_offset=offset)


def _pdr(name: str, settings: PdrSettings, *, trades: bool = True) -> Configuration:
    pool: Pool = "signals" if settings.internal_signals else "latches"
    engine = partial(run_pdr, settings)
    return Configuration(name, engine, not settings.internal_signals, pool if trades else None)


def _steady(name: str, settings: PdrSettings) -> Configuration:
    """Its own seed makes it of use on a core of its own, even where it finds no view."""
    engine = partial(run_steady_pdr, settings)
    return Configuration(name, engine, over_latches=False, seed_offset=2, liveness=None)


def _bmc(name: str, settings: BmcSettings, backend: str | None = None) -> Configuration:
    return Configuration(name, partial(run_bmc, settings), backend=backend, liveness="bugs")


def _run_live(run: Callable[[PdrSettings, Task], Answer], task: Task) -> Answer:
    """Without justice properties, its first question is all that there is to ask."""
    return (run if task.circuit.justice else run_pdr)(PdrSettings(), task)


def _run_on_words(induction: bool, task: Task) -> Answer:
    if not task.reduction.words:
        raise GaveUpError("needs a BTOR2 model")
    from capdr._search.words.bounded import run_word_bmc, run_word_induction  # This loads Bitwuzla.

    return (run_word_induction if induction else run_word_bmc)(task, task.reduction.words)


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
PDR_STEADY = _steady("pdr-steady", PdrSettings())
PDR_STEADY_SIGNALS = _steady("pdr-steady-signals", PdrSettings(internal_signals=True))
BMC = _bmc("bmc", BmcSettings())
BMC_CADICAL = _bmc("bmc-cadical", BmcSettings(), "pysat")
BMC_KISSAT = _bmc("bmc-kissat", BmcSettings(10, 0.5, 100_000, kissat=True))
BMC_10 = _bmc("bmc-10", BmcSettings(10, first_conflicts=10_000), "pysat")
KIND = Configuration("kind", run_induction, over_latches=False, liveness=None)
KIND_STEP = replace(KIND, name="kind-step", engine=partial(run_induction, base_last=True))
KIND_CADICAL = replace(KIND_STEP, name="kind-cadical", backend="pysat")
SIMULATION = Configuration("simulation", run_simulation, liveness="bugs")
K_LIVENESS = Configuration("k-liveness", partial(_run_live, run_counting), liveness="own")
RLIVE = Configuration("rlive", partial(_run_live, run_shoals), liveness="own")
PDR_LAZY = replace(PDR, name="pdr-lazy", trades=None, seed_offset=1, lazy=True)
WORD_BMC = Configuration("word-bmc", partial(_run_on_words, False), liveness=None)
WORD_KIND = Configuration("word-kind", partial(_run_on_words, True), liveness=None)

CONFIGURATIONS = {
    each.name: each
    for each in (
        *(PDR, PDR_NO_CTG, PDR_DYNAMIC, PDR_HEAVY, PDR_THOROUGH, PDR_PAPER, PDR_XOR),
        *(PDR_SIGNALS, PDR_SIGNALS_NO_CTG, PDR_SIGNALS_DYNAMIC, PDR_LOCAL, PDR_LOCAL_DYNAMIC),
        *(BMC, BMC_10, BMC_CADICAL, BMC_KISSAT, KIND, KIND_STEP, KIND_CADICAL, SIMULATION),
        *(PDR_STEADY, PDR_STEADY_SIGNALS),
        *(K_LIVENESS, RLIVE, PDR_LAZY, WORD_BMC, WORD_KIND),
    )
}
