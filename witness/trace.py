"""Counterexample traces in AIGER's witness format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from witness.text import Cursor, quote

_COMMENT = (b"c", b"u")  # Some model checkers report each bound that they pass as "u7".
_PROPERTIES = re.compile(rb"([bj]\d+\s*)+")


@dataclass(frozen=True)
class Trace:
    """A run that fails properties. Values are strings of '0' and '1' in the model's order."""

    properties: Sequence[int]
    """The positions of the bad literals that the run claims to raise."""
    initial_state: str
    inputs: Sequence[str]
    """One string for each step."""
    open_latches: Sequence[int] = ()
    """The positions of the latches whose initial value is `x`; `initial_state` has 0 there."""
    quirk: str | None = field(default=None, compare=False)
    """The first thing in the file that we read and aigsim does not."""
    justice: Sequence[int] = ()
    """The positions of the justice properties that fail if the run's last loop is repeated."""


def format_trace(trace: Trace) -> bytes:
    claim = "".join(f"b{position}" for position in trace.properties)
    claim += "".join(f"j{position}" for position in trace.justice)
    return "\n".join(["1", claim, trace.initial_state, *trace.inputs, ".", ""]).encode()


def parse_trace(cursor: Cursor) -> Trace:
    if (status := _content(cursor, "the status line")) != b"1":
        raise cursor.error(f"a trace starts with '1', not {quote(status)}")
    if not _PROPERTIES.fullmatch(claim := _content(cursor, "the property")):
        raise cursor.error(f"expected a property such as 'b0' or 'j0', found {quote(claim)}")
    if len(claim.split()) > 1:
        cursor.note_quirk("white space between the properties")
    properties, justice = (
        [*map(cursor.number, re.findall(kind + rb"(\d+)", claim))] for kind in (b"b", b"j")
    )
    if not (rows := _rows(cursor)):
        raise cursor.error("the trace has no initial state")
    while not cursor.at_end():
        if (line := cursor.line("nothing")) and not line.startswith(_COMMENT):
            raise cursor.error(f"found {quote(line)} after the closing '.'")
    open_latches = tuple(position for position, value in enumerate(rows[0]) if value == "x")
    initial_state, *inputs = (row.replace("x", "0") for row in rows)  # As aigsim reads an x.
    return Trace(properties, initial_state, inputs, open_latches, cursor.quirk, tuple(justice))


def _rows(cursor: Cursor) -> list[str]:
    rows: list[str] = []
    while True:
        rows += cursor.plain_lines(b"01x")
        if (line := _content(cursor, "the closing '.'")) == b".":
            return rows
        if line.strip(b"01x"):
            raise cursor.error(f"expected only 0, 1 and x, found {quote(line)}")
        rows.append(line.decode())


def _content(cursor: Cursor, expected: str) -> bytes:
    while (line := cursor.line(expected)).startswith(_COMMENT):
        if cursor.raw_line()[:1].isspace():
            cursor.note_quirk("an indented comment")
    if not cursor.raw_line().startswith(b"."):  # aigsim has reported by the time it reads on.
        cursor.expect_spelling([line])
    return line
