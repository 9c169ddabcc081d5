"""The value of a net with several drivers. The strongest wins, and equals that differ make an x."""

import re
from functools import reduce

from pyslang.syntax import SyntaxNode

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.variables import STRENGTHS, STRONG, Drive

_STRENGTH = re.compile(r"(highz|weak|pull|strong|supply)([01])")


def strengths_in(syntax: SyntaxNode, default: tuple[int, int] = STRONG) -> tuple[int, int]:
    """Of the declaration around this syntax. pyslang cannot return those of a symbol."""
    strength = getattr(syntax.parent, "strength", None)
    words = (getattr(token, "valueText", "") for token in strength or ())
    given = {match[2]: STRENGTHS[match[1]] for match in map(_STRENGTH.fullmatch, words) if match}
    return given.get("0", default[0]), given.get("1", default[1])


def resolve_net(hardware: Hardware, drives: list[Drive]) -> Word:
    graph = hardware.graph
    if len(drives) == 1 and all(drives[0].strengths):
        return drives[0].value
    width, wired = graph.width(drives[0].value), max(each.wired for each in drives)
    value, unknown, floating = graph.wire(width), graph.zero(width), graph.constant(width, -1)
    for level in sorted({strength for each in drives for strength in each.strengths} - {0}):
        zeros, ones = (
            reduce(
                graph.either,
                (
                    graph.both(each.value ^ 1 ^ bit, hardware.floating.of(each.value) ^ 1)
                    for each in drives
                    if each.strengths[bit] == level
                ),
                graph.zero(width),
            )
            for bit in (0, 1)
        )
        driven, conflict = graph.either(zeros, ones), graph.both(zeros, ones)
        if wired:
            won, conflict = zeros ^ 1 if wired == "and" else ones, graph.zero(width)
        else:
            won = graph.merge(conflict, graph.wire(width), ones)
        value, unknown = graph.merge(driven, won, value), graph.merge(driven, conflict, unknown)
        floating = graph.both(floating, driven ^ 1)
    return graph.node("masked", width, (value, graph.either(unknown, floating), floating))
