"""Arithmetic on words: sequences of literals, the lowest bit first."""

from collections.abc import Sequence

from capdr._read.verilog.logic.graph import Graph
from witness.circuit import FALSE, TRUE

Word = Sequence[int]


def from_number(number: int, width: int) -> list[int]:
    return [number >> position & 1 for position in range(width)]


def to_number(word: Word, signed: bool = False) -> int | None:
    """None unless every bit is constant."""
    if max(word) > TRUE:
        return None
    number = sum(bit << position for position, bit in enumerate(word) if bit)
    return number - (word[-1] << len(word)) if signed else number


def resize(word: Word, width: int, signed: bool = False) -> list[int]:
    return [*word[:width], *[word[-1] if signed else FALSE] * (width - len(word))]


def invert(word: Word) -> list[int]:
    return [bit ^ 1 for bit in word]


def select(graph: Graph, condition: int, if_true: Word, if_false: Word) -> list[int]:
    return [graph.select(condition, a, b) for a, b in zip(if_true, if_false, strict=True)]


def equal(graph: Graph, left: Word, right: Word) -> int:
    return graph.all_of(graph.differ(a, b) ^ 1 for a, b in zip(left, right, strict=True))


def less(graph: Graph, left: Word, right: Word, signed: bool = False) -> int:
    if signed:
        left, right = [*left[:-1], right[-1]], [*right[:-1], left[-1]]
    result = FALSE
    for a, b in zip(left, right, strict=True):
        result = graph.either(graph.both(a ^ 1, b), graph.both(graph.either(a ^ 1, b), result))
    return result


def add(graph: Graph, left: Word, right: Word, carry: int = FALSE) -> list[int]:
    if (x := to_number(left)) is not None and (y := to_number(right)) is not None and carry <= TRUE:
        return from_number(x + y + carry, len(left))
    total = []
    for a, b in zip(left, right, strict=True):
        odd = graph.differ(a, b)
        total.append(graph.differ(odd, carry))
        carry = graph.either(graph.both(a, b), graph.both(odd, carry))
    return total


def subtract(graph: Graph, left: Word, right: Word) -> list[int]:
    return add(graph, left, invert(right), TRUE)


def negate_if(graph: Graph, condition: int, word: Word) -> list[int]:
    return add(
        graph, [graph.differ(bit, condition) for bit in word], [FALSE] * len(word), condition
    )


def multiply(graph: Graph, left: Word, right: Word) -> list[int]:
    if left.count(FALSE) > right.count(FALSE):
        left, right = right, left
    product = [FALSE] * len(left)
    for position, bit in enumerate(right):
        if bit != FALSE:
            row = [graph.both(bit, each) for each in left[: len(left) - position]]
            product[position:] = add(graph, product[position:], row)
    return product


def divide(graph: Graph, left: Word, right: Word, signed: bool) -> tuple[list[int], list[int]]:
    """The quotient, rounded towards zero, and the remainder. Both are arbitrary if right is 0."""
    left_sign, right_sign = (left[-1], right[-1]) if signed else (FALSE, FALSE)
    divisor = negate_if(graph, right_sign, right)
    # The remainder stays below the divisor, so it needs no more bits than that can have.
    width = 1 + max((n + 1 for n, bit in enumerate(divisor) if bit != FALSE), default=0)
    divisor, remainder, quotient = resize(divisor, width), [FALSE] * width, []
    for bit in reversed(negate_if(graph, left_sign, left)):
        remainder = [bit, *remainder[:-1]]
        quotient.append(fits := less(graph, remainder, divisor) ^ 1)
        remainder = select(graph, fits, subtract(graph, remainder, divisor), remainder)
    return (
        negate_if(graph, graph.differ(left_sign, right_sign), quotient[::-1]),
        negate_if(graph, left_sign, resize(remainder, len(left))),
    )


def power(graph: Graph, base: Word, exponent: Word) -> list[int]:
    result = from_number(1, len(base))
    for position, bit in enumerate(exponent):
        if bit != FALSE:
            result = select(graph, bit, multiply(graph, result, base), result)
        if any(exponent[position + 1 :]):
            base = multiply(graph, base, base)
    return result


def shift_right(graph: Graph, word: Word, amount: Word, fill: int = FALSE) -> list[int]:
    stages = (len(word) - 1).bit_length()
    for position, bit in enumerate(amount[:stages]):
        word = select(graph, bit, [*word[1 << position :], *[fill] * (1 << position)], word)
    return select(graph, graph.any_of(amount[stages:]), [fill] * len(word), word)


def count_ones(graph: Graph, word: Word) -> list[int]:
    if len(word) == 1:
        return [*word]
    halves = word[: len(word) // 2], word[len(word) // 2 :]
    low, high = (resize(count_ones(graph, half), len(word).bit_length()) for half in halves)
    return add(graph, low, high)


def at_most_one(graph: Graph, word: Word) -> int:
    one = two = FALSE
    for bit in word:
        one, two = graph.either(one, bit), graph.either(two, graph.both(one, bit))
    return two ^ 1


def decode(graph: Graph, word: Word, signed: bool, wanted: range) -> tuple[dict[int, int], int]:
    """When the word is each of the wanted numbers that it can be, and when it is none of them."""
    if (number := to_number(word, signed)) is not None:
        return ({number: TRUE}, FALSE) if number in wanted else ({}, TRUE)
    found, outside = {0: TRUE}, FALSE
    for position in reversed(range(len(word))):
        span, bit = 1 << position, word[position]
        weight = -span if signed and position == len(word) - 1 else span
        prefixes, found = found, {}
        for prefix, condition in prefixes.items():
            for lowest, literal in ((prefix, bit ^ 1), (prefix + weight, bit)):
                narrowed = graph.both(condition, literal)
                if lowest >= wanted.stop or lowest + span <= wanted.start:
                    outside = graph.either(outside, narrowed)
                elif narrowed != FALSE:
                    found[lowest] = narrowed
    return found, outside
