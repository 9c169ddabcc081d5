"""Finds the ranker that the user asked for."""

import logging
import os
from dataclasses import dataclass
from pathlib import Path

from capdr._kernel import ProofState, System
from capdr._ranking.fixed import FIXED_RANKERS
from capdr._ranking.linear import LinearRanker
from capdr._ranking.ranker import Ranker
from capdr._ranking.weights import Weights, parse_ranker, weights_hash
from witness import InputError
from witness.text import read_bytes

BUNDLED = Path(__file__).with_name("learned.json")
_BUNDLED_FOR_PAPER = Path(__file__).with_name("learned-paper.json")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class RankerChoice:
    """Which ranker to use. Each PDR makes its own from this."""

    name: str
    """That of a fixed order, or else the hash of the weights."""
    weights: Weights | None = None

    @staticmethod
    def linear(weights: Weights) -> "RankerChoice":
        return RankerChoice(weights_hash(weights), weights)

    def make(self, system: System, state: ProofState, seed: int) -> Ranker:
        if self.weights is None:
            return FIXED_RANKERS[self.name](system, state, seed)
        return LinearRanker(self.weights, system, state, seed)


def bundled_for(engine: str) -> Path:
    """The paper's PDR meets other choices than the rest, so it has weights of its own."""
    return _BUNDLED_FOR_PAPER if engine == "pdr-paper" else BUNDLED


def choose_ranker(ranker: str | os.PathLike[str], engine: str = "pdr") -> RankerChoice:
    """Raises InputError for a bad file of the user's."""
    if ranker == "learned":
        try:
            return choose_ranker(bundled_for(engine))
        except InputError as error:
            _log.warning("%s; using the baseline order", error)
            return RankerChoice("baseline")
    if isinstance(ranker, str) and ranker in FIXED_RANKERS:
        return RankerChoice(ranker)
    if isinstance(ranker, str) and ranker.isalpha() and not os.path.lexists(ranker):
        names = ", ".join(["learned", *FIXED_RANKERS])
        raise InputError(f"{ranker}: cannot read: neither a file nor one of the rankers {names}")
    return RankerChoice.linear(parse_ranker(read_bytes(ranker), os.fspath(ranker)))
