"""Counterexample traces in AIGER's witness format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from witness.text import Cursor, quote

_PROPERTIES = re.compile(rb"(b\d+\s*)+")


@dataclass(frozen=True)
class Trace:
    """A run that raises bad literals. Values are strings of '0' and '1' in the model's order."""

    properties: Sequence[int]
    """The positions of the bad literals that the run claims to raise."""
    initial_state: str
    inputs: Sequence[str]
    """One string for each step."""


def format_trace(trace: Trace) -> bytes:
    claim = " ".join(f"b{position}" for position in trace.properties)
    return "\n".join(["1", claim, trace.initial_state, *trace.inputs, ".", ""]).encode()


def parse_trace(cursor: Cursor) -> Trace:
    if (status := _content(cursor, "the status line")) != b"1":
        raise cursor.error(f"a trace starts with '1', not {quote(status)}")
    if not _PROPERTIES.fullmatch(claim := _content(cursor, "the property")):
        raise cursor.error(f"expected a bad property such as 'b0', found {quote(claim)}")
    properties = [cursor.number(digits) for digits in re.findall(rb"\d+", claim)]
    rows = []
    while (line := _content(cursor, "the closing '.'")) != b".":
        if line.strip(b"01x"):
            raise cursor.error(f"expected only 0, 1 and x, found {quote(line)}")
        rows.append(line.replace(b"x", b"0").decode())  # As aigsim reads an x.
    if not rows:
        raise cursor.error("the trace has no initial state")
    while not cursor.at_end():
        if (line := cursor.line("nothing")) and not line.startswith(b"c"):
            raise cursor.error(f"found {quote(line)} after the closing '.'")
    return Trace(properties, rows[0], rows[1:])


def _content(cursor: Cursor, expected: str) -> bytes:
    while (line := cursor.line(expected)).startswith(b"c"):
        pass
    return line
