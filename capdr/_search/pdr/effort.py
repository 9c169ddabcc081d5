"""How hard generalisation fights its counterexamples (CTGs).

A CTG is a state that keeps a subcube from being inductive, but may itself be unreachable (Hassan et
al., FMCAD 2013).
"""

from collections.abc import Callable
from typing import NamedTuple

from capdr._search.pdr.obligations import Obligation

_NEAREST_SUCCESSORS = 3
_ATTEMPTS_FOR_CTGS = 3
_ATTEMPTS_FOR_EXTENDED_CTGS = 40


class Effort(NamedTuple):
    ctgs: int
    """How many to block in succession before the subcube gives way."""
    queries: int
    """How many attempts blocking one may take, those for its predecessors included."""


EffortPolicy = Callable[[Obligation], Effort]

NONE = Effort(ctgs=0, queries=0)
_LIGHT = Effort(ctgs=3, queries=1)
_USUAL = Effort(ctgs=3, queries=5)
_HEAVY = Effort(ctgs=5, queries=15)


def no_effort(_obligation: Obligation) -> Effort:
    return NONE


def fixed_effort(_obligation: Obligation) -> Effort:
    return _USUAL


def light_effort(_obligation: Obligation) -> Effort:
    return _LIGHT


def heavy_effort(_obligation: Obligation) -> Effort:
    return _HEAVY


def dynamic_effort(obligation: Obligation) -> Effort:
    """Grows with the failures to block the nearest successors (Su et al., arXiv 2501.02480)."""
    attempts = 0.0
    successor = obligation.successor
    for _ in range(_NEAREST_SUCCESSORS):
        if successor is None:
            break
        attempts = max(attempts, successor.attempts)
        successor = successor.successor
    if attempts < _ATTEMPTS_FOR_EXTENDED_CTGS:
        return NONE if attempts < _ATTEMPTS_FOR_CTGS else _LIGHT
    return Effort(ctgs=5, queries=int(5 + 2 * (attempts - _ATTEMPTS_FOR_EXTENDED_CTGS) ** 0.45))
