"""The recipes that are meant for word-level models."""

from functools import partial

from capdr._reduce.bits.reduction import REDUCE, cut
from capdr._reduce.renaming import Renamed
from capdr._reduce.step import Step
from capdr._reduce.words.arrays import FLATTEN, FLATTEN_LAZILY, FLATTEN_SPARSELY
from capdr._reduce.words.detail.abstraction import ABSTRACT, NARROW, PREDICATES
from capdr._reduce.words.miters.remembering import REMEMBER
from capdr._reduce.words.miters.twins import PAIR_TWINS
from capdr._reduce.words.programs.assignments import ASSIGN
from capdr._reduce.words.programs.relations import RELATE
from capdr._reduce.words.rewriting import REWRITE
from capdr._search.bounded.induction import run_induction
from capdr._search.pdr.engine import PdrSettings
from capdr._search.pdr.search import run_pdr
from capdr._search.recipe import FOR_PROOFS, Recipe
from capdr._search.words.bounded import run_word_bmc, run_word_induction

_pdr = partial(run_pdr, PdrSettings())
_kind_step = partial(run_induction, base_last=True)
# Where refinements are many, sweeping after each would take most of the time.
_CUT = Step("cut", lambda circuit, _: Renamed(circuit, *cut(circuit)), routine=True)


def _lazily(*steps: Step, sweeps: bool = False, flatten: Step = FLATTEN_LAZILY) -> tuple[Step, ...]:
    """No array starts with its cells, and these steps come before blasting."""
    rest = FOR_PROOFS[FOR_PROOFS.index(FLATTEN) + 1 :]
    if not sweeps:
        rest = tuple(_CUT if step == REDUCE else step for step in rest)
    return REWRITE, ASSIGN, flatten, FLATTEN, *steps, *rest


WORD_RECIPES = (
    Recipe("pdr-lazy", _lazily(sweeps=True), _pdr, over_latches=True),
    Recipe("pdr-twins", _lazily(PAIR_TWINS, REMEMBER, ABSTRACT, sweeps=True), _pdr),
    Recipe("pdr-narrow", _lazily(NARROW), _pdr),
    Recipe("pdr-predicates", _lazily(PREDICATES), _pdr),
    Recipe("pdr-quantified", _lazily(PREDICATES, flatten=FLATTEN_SPARSELY), _pdr),
    Recipe("pdr-relations", _lazily(RELATE, PREDICATES), _pdr),
    Recipe("kind-relations", _lazily(RELATE, sweeps=True), _kind_step, unrolls=True),
    Recipe("word-bmc", (REWRITE, ASSIGN), run_word_bmc, over_latches=True, unrolls=True),
    Recipe("word-kind", (REWRITE, ASSIGN), run_word_induction, over_latches=True, unrolls=True),
)
