"""The sequence operators that the standard defines by others."""

from capdr._read.verilog.sva.sequences import (
    TICK,
    Choice,
    Fusion,
    Intersection,
    Sequence,
    chain,
    repeat,
)

_ANY_TICKS = repeat(TICK, 0, None)


def delay(
    first: Sequence, fewest: int, most: int | None, second: Sequence, tick: Sequence
) -> Sequence:
    """`first ##[fewest:most] second`"""
    if most == 0:
        return Fusion(first, second)
    later = chain(first, repeat(tick, max(fewest - 1, 0), most and most - 1), second)
    return later if fewest else Choice((Fusion(first, second), later))


def both(left: Sequence, right: Sequence) -> Sequence:
    """`left and right`"""
    left_first = Intersection(chain(left, _ANY_TICKS), right)
    return Choice((left_first, Intersection(left, chain(right, _ANY_TICKS))))


def within(inner: Sequence, outer: Sequence) -> Sequence:
    return Intersection(chain(_ANY_TICKS, inner, _ANY_TICKS), outer)


def goto(event: Sequence, absence: Sequence, fewest: int, most: int | None) -> Sequence:
    """`event [->fewest:most]`"""
    return repeat(chain(repeat(absence, 0, None), event), fewest, most)


def nonconsecutive(event: Sequence, absence: Sequence, fewest: int, most: int | None) -> Sequence:
    """`event [=fewest:most]`"""
    return chain(goto(event, absence, fewest, most), repeat(absence, 0, None))
