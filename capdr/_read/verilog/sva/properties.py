"""Properties with their negations pushed inwards, and what each still demands after a tick.

A demand that is `strong` must not be put off for ever.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from capdr._read.verilog.sva.sequences import (
    Letter,
    Sequence,
    can_go_on,
    derive,
    is_unbounded,
    matches_empty,
    without_subsumed,
)


@dataclass(frozen=True)
class Match:
    """`then` holds from the last tick of every match of the sequence, or of some match."""

    every: bool
    sequence: Sequence
    then: Property
    strong: bool


@dataclass(frozen=True)
class Junction:
    every: bool
    operands: tuple[Property, ...]


@dataclass(frozen=True)
class Until:
    """`goal` holds now, or `wait` does and this holds at the next tick.

    As a `release`, `goal` holds now, and either `wait` does or this holds at the next tick.
    """

    release: bool
    wait: Property
    goal: Property
    strong: bool


@dataclass(frozen=True)
class Abort:
    """The operand, unless a literal holds before that is settled: then `accepts` is the verdict."""

    accepts: bool
    now: int
    later: int
    """The literal for the ticks after the first."""
    operand: Property

    @property
    def strong(self) -> bool:
        return is_strong(self.operand)


Property = Match | Junction | Until | Abort
Clause = frozenset[Match | Until | Abort]
"""One of these must hold from the next tick on. The empty clause is a failure."""

HOLDS = Junction(True, ())
_FAILED: list[Clause] = [frozenset()]


def is_strong(demand: Property) -> bool:
    return not isinstance(demand, Junction) and demand.strong


def negate(formula: Property) -> Property:
    match formula:
        case Match(every, sequence, then, strong):
            return Match(not every, sequence, negate(then), not strong)
        case Junction(every, operands):
            return Junction(not every, tuple(map(negate, operands)))
        case Until(release, wait, goal, strong):
            return Until(not release, negate(wait), negate(goal), not strong)
        case Abort(accepts, now, later, operand):
            return Abort(not accepts, now, later, negate(operand))


def can_starve(formula: Property) -> bool:
    """Whether it has a strong demand that no bound makes due."""
    match formula:
        case Match(_, sequence, then, strong):
            return (strong and is_unbounded(sequence)) or can_starve(then)
        case Junction(_, operands):
            return any(map(can_starve, operands))
        case Until(_, wait, goal, strong):
            return strong or can_starve(wait) or can_starve(goal)
        case Abort(operand=operand):
            return can_starve(operand)


def progress(formula: Property, letter: Letter) -> list[Clause]:
    """The clauses that must all hold from the next tick on, for the formula to hold from this."""
    match formula:
        case Match(every, sequence, then, strong):
            rests = derive(sequence, letter)
            parts = [progress(then, letter)] if any(map(matches_empty, rests)) else []
            for rest in without_subsumed(filter(can_go_on, rests)):
                parts.append([frozenset([Match(every, rest, then, strong)])])
            return _join(every, parts)
        case Junction(every, operands):
            return _join(every, (progress(operand, letter) for operand in operands))
        case Until(release, wait, goal):
            later = _join(not release, [progress(wait, letter), [frozenset([formula])]])
            return _join(release, [progress(goal, letter), later])
        case Abort(accepts, now, then_on, operand):
            if letter(now):
                return [] if accepts else _FAILED
            return [
                frozenset(Abort(accepts, then_on, then_on, each) for each in clause)
                for clause in progress(operand, letter)
            ]


def _join(every: bool, parts: Iterable[list[Clause]]) -> list[Clause]:
    """Stops once the result is settled, so that the letter is asked for as little as possible."""
    clauses, settled = ([], _FAILED) if every else (_FAILED, [])
    for part in parts:
        joined = clauses + part if every else [a | b for a in clauses for b in part]
        clauses = [a for a in dict.fromkeys(joined) if not any(b < a for b in joined)]
        if clauses == settled:
            break
    return clauses
