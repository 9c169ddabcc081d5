"""The recipes that are meant for word-level models."""

from functools import partial

from capdr._reduce.words.arrays import FLATTEN_LAZILY
from capdr._reduce.words.rewriting import REWRITE
from capdr._search.pdr.engine import PdrSettings
from capdr._search.pdr.search import run_pdr
from capdr._search.recipe import FOR_PROOFS, Recipe
from capdr._search.words.bounded import run_word_bmc, run_word_induction

_LAZY = REWRITE, FLATTEN_LAZILY, *FOR_PROOFS[1:]

WORD_RECIPES = (
    Recipe("pdr-lazy", _LAZY, partial(run_pdr, PdrSettings()), over_latches=True),
    Recipe("word-bmc", (REWRITE,), run_word_bmc, over_latches=True, unrolls=True),
    Recipe("word-kind", (REWRITE,), run_word_induction, over_latches=True, unrolls=True),
)
