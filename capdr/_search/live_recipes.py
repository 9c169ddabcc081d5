"""The recipes that are meant for justice properties."""

from functools import partial

from capdr._reduce.live.shoals import SEEK_SHOALS
from capdr._reduce.live.stabilisers import STABILISE
from capdr._search.pdr.engine import PdrSettings
from capdr._search.pdr.search import run_pdr
from capdr._search.recipe import COUNTED, TO_BITS, Recipe

_pdr = partial(run_pdr, PdrSettings())

LIVE_RECIPES = (
    Recipe("k-liveness", COUNTED, _pdr, over_latches=True),
    Recipe("rlive", (*TO_BITS, STABILISE, SEEK_SHOALS), _pdr, over_latches=True),
)
