"""How hard generalisation fights its counterexamples (CTGs).

A CTG is a state that keeps a subcube from being inductive, but may itself be unreachable (Hassan et
al., FMCAD 2013).
"""

from collections.abc import Callable
from typing import NamedTuple

from capdr._kernel import Cube
from capdr._ranking.ranker import Ranker
from capdr._search.pdr.obligations import Obligation
from capdr._tuning import pdr as tuned


class Effort(NamedTuple):
    ctgs: int
    """How many to block in succession before the subcube gives way."""
    queries: int
    """How many attempts blocking one may take, those for its predecessors included."""


EffortPolicy = Callable[[Ranker, Obligation, Cube], Effort]
"""The cube is the obligation's core."""

NONE = Effort(ctgs=0, queries=0)
_LIGHT = Effort(*tuned.LIGHT_EFFORT)
_USUAL = Effort(*tuned.USUAL_EFFORT)
_HEAVY = Effort(*tuned.HEAVY_EFFORT)
_LEVELS = (NONE, _LIGHT, _USUAL, _HEAVY)


def no_effort(*_: object) -> Effort:
    return NONE


def light_effort(*_: object) -> Effort:
    return _LIGHT


def heavy_effort(*_: object) -> Effort:
    return _HEAVY


def ranked_effort(ranker: Ranker, obligation: Obligation, core: Cube) -> Effort:
    facts = obligation.frame, obligation.depth, _nearest_attempts(obligation), len(core)
    level = _LEVELS.index(_USUAL) + round(ranker.effort(facts))
    return _LEVELS[max(0, min(len(_LEVELS) - 1, level))]


def dynamic_effort(_ranker: Ranker, obligation: Obligation, _core: Cube) -> Effort:
    """Grows with the failures to block the nearest successors (Su et al., arXiv 2501.02480)."""
    if (attempts := _nearest_attempts(obligation)) < tuned.ATTEMPTS_FOR_EXTENDED_CTGS:
        return NONE if attempts < tuned.ATTEMPTS_FOR_CTGS else _LIGHT
    return Effort(
        ctgs=5, queries=int(5 + 2 * (attempts - tuned.ATTEMPTS_FOR_EXTENDED_CTGS) ** 0.45)
    )


def _nearest_attempts(obligation: Obligation) -> float:
    attempts = 0.0
    successor = obligation.successor
    for _ in range(tuned.NEAREST_SUCCESSORS):
        if successor is None:
            break
        attempts = max(attempts, successor.attempts)
        successor = successor.successor
    return attempts
