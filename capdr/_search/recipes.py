"""The recipes that `--engine` and the schedules can name: a stack of steps, and an engine.

A step that does not apply is left out, so one recipe serves every kind of model.
"""

from dataclasses import dataclass
from functools import partial

from capdr._reduce.bits.defined_inputs import DEFINE_INPUTS
from capdr._reduce.bits.first_cycle import FIRST_CYCLE
from capdr._reduce.bits.folding import FOLD
from capdr._reduce.bits.localisation import LOCALISE
from capdr._reduce.bits.reduction import REDUCE
from capdr._reduce.bits.start_up import SKIP_START_UP
from capdr._reduce.live.counting import COUNT_HITS
from capdr._reduce.live.saving import SAVE_FOR_BUGS, SAVE_FOR_PROOFS
from capdr._reduce.live.shoals import SEEK_SHOALS
from capdr._reduce.live.stabilisers import STABILISE
from capdr._reduce.step import Step
from capdr._reduce.words.arrays import FLATTEN, FLATTEN_LAZILY
from capdr._reduce.words.blasting import BLAST
from capdr._reduce.words.rewriting import REWRITE
from capdr._search.bounded.bmc import BmcSettings, run_bmc
from capdr._search.bounded.induction import run_induction
from capdr._search.pdr.effort import dynamic_effort, heavy_effort, light_effort, no_effort
from capdr._search.pdr.engine import PdrSettings
from capdr._search.pdr.extension import run_extended_pdr
from capdr._search.pdr.search import run_pdr
from capdr._search.simulation import run_simulation
from capdr._search.task import Engine
from capdr._search.words.bounded import run_word_bmc, run_word_induction


@dataclass(frozen=True)
class Recipe:
    name: str
    steps: tuple[Step, ...]
    engine: Engine
    over_latches: bool = False
    """Whether its proofs are clauses over latches, which can be written as DIMACS."""
    unrolls: bool = False
    """Whether it takes ever more memory, and so gets a quota."""
    backend: str | None = None
    """In place of the user's choice."""


TO_BITS = REWRITE, FLATTEN, BLAST, FIRST_CYCLE, REDUCE
"""These make the problem that all jobs of a run share."""
_FOR_BUGS = *TO_BITS, SAVE_FOR_BUGS
_FOR_PROOFS = *TO_BITS, STABILISE, SAVE_FOR_PROOFS
_COUNTED = *TO_BITS, STABILISE, COUNT_HITS  # Unlike saving, it takes proofs with their own latches.
_STEADY = *_COUNTED, DEFINE_INPUTS, SKIP_START_UP, FOLD, REDUCE
_LAZY = REWRITE, FLATTEN_LAZILY, *_FOR_PROOFS[1:]

_pdr = partial(run_pdr, PdrSettings())
_no_ctg = partial(run_pdr, PdrSettings(no_effort))
_dynamic = partial(run_pdr, PdrSettings(dynamic_effort))
_heavy = partial(run_pdr, PdrSettings(heavy_effort))
_thorough = partial(run_pdr, PdrSettings(light_effort, shortcuts=False))
_paper = partial(run_pdr, PdrSettings(no_effort, shortcuts=False, plain=True))
_xor = partial(run_extended_pdr, PdrSettings(light_effort, shortcuts=False))
_signals = partial(run_pdr, PdrSettings(internal_signals=True))
_signals_no_ctg = partial(run_pdr, PdrSettings(no_effort, internal_signals=True))
_signals_dynamic = partial(run_pdr, PdrSettings(dynamic_effort, internal_signals=True))
_bmc = partial(run_bmc, BmcSettings())
_bmc_10 = partial(run_bmc, BmcSettings(10, first_conflicts=10_000))
_bmc_kissat = partial(run_bmc, BmcSettings(10, 0.5, 100_000, kissat=True))
_kind_step = partial(run_induction, base_last=True)

RECIPES = {
    recipe.name: recipe
    for recipe in (
        Recipe("pdr", _FOR_PROOFS, _pdr, over_latches=True),
        Recipe("pdr-no-ctg", _FOR_PROOFS, _no_ctg, over_latches=True),
        Recipe("pdr-dynamic", _FOR_PROOFS, _dynamic, over_latches=True),
        Recipe("pdr-heavy", _FOR_PROOFS, _heavy, over_latches=True),
        Recipe("pdr-thorough", _FOR_PROOFS, _thorough, over_latches=True),
        Recipe("pdr-paper", _FOR_PROOFS, _paper, over_latches=True),
        Recipe("pdr-xor", _FOR_PROOFS, _xor, over_latches=True),
        Recipe("pdr-local", (*_FOR_PROOFS, LOCALISE), _pdr, over_latches=True),
        Recipe("pdr-local-dynamic", (*_FOR_PROOFS, LOCALISE), _dynamic, over_latches=True),
        Recipe("pdr-lazy", _LAZY, _pdr, over_latches=True),
        Recipe("pdr-signals", _FOR_PROOFS, _signals),
        Recipe("pdr-signals-no-ctg", _FOR_PROOFS, _signals_no_ctg),
        Recipe("pdr-signals-dynamic", _FOR_PROOFS, _signals_dynamic),
        Recipe("pdr-steady", _STEADY, _pdr),
        Recipe("pdr-steady-signals", _STEADY, _signals),
        Recipe("pdr-steady-local", (*_STEADY, LOCALISE), _pdr),
        Recipe("bmc", _FOR_BUGS, _bmc, over_latches=True, unrolls=True),
        Recipe("bmc-cadical", _FOR_BUGS, _bmc, over_latches=True, unrolls=True, backend="pysat"),
        Recipe("bmc-10", _FOR_BUGS, _bmc_10, over_latches=True, unrolls=True, backend="pysat"),
        Recipe("bmc-kissat", _FOR_BUGS, _bmc_kissat, over_latches=True, unrolls=True),
        Recipe("simulation", _FOR_BUGS, run_simulation, over_latches=True),
        Recipe("kind", _COUNTED, run_induction, unrolls=True),
        Recipe("kind-step", _COUNTED, _kind_step, unrolls=True),
        Recipe("kind-cadical", _COUNTED, _kind_step, unrolls=True, backend="pysat"),
        Recipe("k-liveness", _COUNTED, _pdr, over_latches=True),
        Recipe("rlive", (*TO_BITS, STABILISE, SEEK_SHOALS), _pdr, over_latches=True),
        Recipe("word-bmc", (REWRITE,), run_word_bmc, over_latches=True, unrolls=True),
        Recipe("word-kind", (REWRITE,), run_word_induction, over_latches=True, unrolls=True),
    )
}
