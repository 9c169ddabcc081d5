"""Sequences as regular expressions, and their partial derivatives (Antimirov, 1996)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from witness.circuit import TRUE

Letter = Callable[[int], bool]
"""Says which literals hold at one tick."""


@dataclass(frozen=True)
class Boolean:
    literal: int


@dataclass(frozen=True)
class Chain:
    """Each part starts in the tick after the one before it ends."""

    parts: tuple[Sequence, ...]


@dataclass(frozen=True)
class Fusion:
    """The second starts in the tick in which the first ends."""

    first: Sequence
    second: Sequence


@dataclass(frozen=True)
class Choice:
    options: tuple[Sequence, ...]


@dataclass(frozen=True)
class Intersection:
    left: Sequence
    right: Sequence


@dataclass(frozen=True)
class Repetition:
    body: Sequence
    fewest: int
    most: int | None


@dataclass(frozen=True)
class FirstMatch:
    body: Sequence


Sequence = Boolean | Chain | Fusion | Choice | Intersection | Repetition | FirstMatch

EMPTY = Chain(())
TICK = Boolean(TRUE)


def chain(*parts: Sequence) -> Sequence:
    flat = [each for part in parts for each in (part.parts if isinstance(part, Chain) else [part])]
    return flat[0] if len(flat) == 1 else Chain(tuple(flat))


def repeat(body: Sequence, fewest: int, most: int | None) -> Sequence:
    return EMPTY if most == 0 else body if fewest == most == 1 else Repetition(body, fewest, most)


def ordered(sequences: Iterable[Sequence]) -> tuple[Sequence, ...]:
    """In an order that is the same in every run, which that of hashes is not."""
    return tuple(sorted(set(sequences), key=repr))


def _operands(sequence: Sequence) -> tuple[Sequence, ...]:
    match sequence:
        case Chain(parts) | Choice(parts):
            return parts
        case Fusion(left, right) | Intersection(left, right):
            return left, right
        case Repetition(body) | FirstMatch(body):
            return (body,)
    return ()


def is_unbounded(sequence: Sequence) -> bool:
    endless = isinstance(sequence, Repetition) and sequence.most is None
    return endless or any(map(is_unbounded, _operands(sequence)))


def matches_empty(sequence: Sequence) -> bool:
    match sequence:
        case Boolean() | Fusion():
            return False
        case Choice(options):
            return any(map(matches_empty, options))
        case Repetition(fewest=0):
            return True
    return all(map(matches_empty, _operands(sequence)))


def derive(sequence: Sequence, letter: Letter) -> tuple[Sequence, ...]:
    """The ways in which the sequence can go on after this tick."""
    match sequence:
        case Boolean(literal):
            return (EMPTY,) if letter(literal) else ()
        case Chain(parts):
            rests: list[Sequence] = []
            for n, part in enumerate(parts):
                rests += (chain(rest, *parts[n + 1 :]) for rest in derive(part, letter))
                if not matches_empty(part):
                    break
        case Fusion(first, second):
            firsts = derive(first, letter)
            rests = [Fusion(rest, second) for rest in firsts if rest != EMPTY]
            if any(map(matches_empty, firsts)):
                rests += derive(second, letter)
        case Choice(options):
            rests = [rest for option in options for rest in derive(option, letter)]
        case Intersection(left, right):
            rests = [
                Intersection(a, b) for a in derive(left, letter) for b in derive(right, letter)
            ]
        case Repetition(body, fewest, most):
            others = repeat(body, max(fewest - 1, 0), most and most - 1)
            rests = [chain(rest, others) for rest in derive(body, letter)]
        case FirstMatch(body):
            rests = [] if matches_empty(body) else [*derive(body, letter)]
            if rests and letter is not _anything:
                done = any(map(matches_empty, rests))
                return (EMPTY if done else FirstMatch(Choice(without_subsumed(rests))),)
    return tuple(dict.fromkeys(rests))


def without_subsumed(sequences: Iterable[Sequence]) -> tuple[Sequence, ...]:
    """Of windows that are open before the same rest, the longest allows all that the others do."""
    others: list[Sequence] = []
    longest: dict[tuple[Sequence, Sequence], int] = {}
    for sequence in sequences:
        match sequence:
            case Chain([Repetition(body, 0, int(most)), *rest]):
                window = body, chain(*rest)
                longest[window] = max(longest.get(window, 0), most)
            case _:
                others.append(sequence)
    others += (chain(repeat(body, 0, most), rest) for (body, rest), most in longest.items())
    return ordered(others)


def _anything(_literal: int) -> bool:
    """The standard's letter ⊤, which satisfies every Boolean and its negation."""
    return True


def _is_plain(sequence: Sequence) -> bool:
    return not isinstance(sequence, Fusion | Intersection | FirstMatch) and all(
        map(_is_plain, _operands(sequence))
    )


@cache
def can_go_on(sequence: Sequence) -> bool:
    """Whether some further ticks could complete a match."""
    seen, pending = {sequence}, [sequence]
    while pending:
        for rest in derive(pending.pop(), _anything):
            if matches_empty(rest) or _is_plain(rest):
                return True
            if rest not in seen:
                seen.add(rest)
                pending.append(rest)
    return False
