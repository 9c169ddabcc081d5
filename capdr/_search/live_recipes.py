"""The recipes that are meant for justice properties."""

from functools import partial

from capdr._reduce.bits.localisation import LOCALISE
from capdr._reduce.live.shoals import SEEK_SHOALS
from capdr._reduce.live.stabilisers import STABILISE
from capdr._search.pdr.engine import PdrSettings
from capdr._search.pdr.search import run_pdr
from capdr._search.recipe import COUNTED, TO_BITS, Recipe

_SHOALS = *TO_BITS, STABILISE, SEEK_SHOALS
_pdr = partial(run_pdr, PdrSettings())
_signals = partial(run_pdr, PdrSettings(internal_signals=True))

LIVE_RECIPES = (
    Recipe("k-liveness", COUNTED, _pdr, over_latches=True),
    Recipe("k-liveness-local", (*COUNTED, LOCALISE), _pdr),
    Recipe("k-liveness-signals", COUNTED, _signals),
    Recipe("rlive", _SHOALS, _pdr, over_latches=True),
    Recipe("rlive-local", (*_SHOALS, LOCALISE), _pdr),
    Recipe("rlive-signals", _SHOALS, _signals),
)
