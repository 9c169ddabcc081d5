"""Counterexamples in BTOR2's witness format."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from witness.text import Cursor, quote
from witness.words.memory import Frame, Memory, Value
from witness.words.model import WordModel

_PROPERTIES = re.compile(rb"([bj]\d+\s*)+")
_ASSIGNMENT = re.compile(rb"(\d+)(?:\s+\[([01]+|\*)\])?\s+([01]+)(?:\s.*)?")


@dataclass(frozen=True)
class WordTrace:
    frames: Sequence[Frame]
    properties: Sequence[int] = ()
    """The positions of the bad nodes that the run claims to raise."""
    justice: Sequence[int] = ()
    """The positions of the justice properties that fail if the run's last loop is repeated."""
    quirk: str | None = field(default=None, compare=False)
    """The first thing in the file that we read and btorsim does not."""


def is_free(model: WordModel, leaf: int, step: int) -> bool:
    return leaf not in (model.nexts if step else model.inits)


def format_word_trace(model: WordModel, trace: WordTrace) -> bytes:
    """Lists only what is free and not 0."""
    claim = [*map("b{}".format, trace.properties), *map("j{}".format, trace.justice)]
    lines = ["sat", " ".join(claim)]
    states, inputs = (
        {leaf: position for position, leaf in enumerate(leaves)}
        for leaves in (model.states, model.inputs)
    )
    for step, frame in enumerate(trace.frames):
        free = {leaf: value for leaf, value in sorted(frame.items()) if is_free(model, leaf, step)}
        if (assigned := [*_assignments(model, free, states)]) or not step:
            lines += [f"#{step}", *assigned]
        lines += [f"@{step}", *_assignments(model, free, inputs)]
    return "\n".join([*lines, ".", ""]).encode()


def _assignments(model: WordModel, frame: Frame, positions: Mapping[int, int]) -> Iterator[str]:
    for leaf, value in frame.items():
        if leaf not in positions:
            continue
        position, (width, address) = positions[leaf], model.nodes[leaf].sort
        if isinstance(value, Memory):
            if value.default:
                yield f"{position} [*] {value.default:0{width}b}"
            for index, word in sorted(value.cells.items()):
                if word != value.default:
                    yield f"{position} [{index:0{address}b}] {word:0{width}b}"
        elif value:
            yield f"{position} {value:0{width}b}"


def parse_word_trace(cursor: Cursor, model: WordModel) -> WordTrace:
    if (status := _content(cursor, "sat")) != b"sat":
        raise cursor.error(f"a trace starts with 'sat', not {quote(status)}")
    if not _PROPERTIES.fullmatch(claim := _content(cursor, "the property")):
        raise cursor.error(f"expected a property such as 'b0' or 'j0', found {quote(claim)}")
    cursor.expect_spelling(re.findall(rb"[bj]\d+", claim))
    properties, justice = (
        [*map(cursor.number, re.findall(kind + rb"(\d+)", claim))] for kind in (b"b", b"j")
    )
    frames: list[Frame] = []
    line = _content(cursor, "the first step")
    while line != b"." or not frames:
        frame: dict[int, Value] = {}
        if line == b"#%d" % len(frames):
            line = _read_part(cursor, model, model.states, frame)
        if line != b"@%d" % len(frames):
            raise cursor.error(f"expected '@{len(frames)}', found {quote(line)}")
        line = _read_part(cursor, model, model.inputs, frame)
        frames.append(frame)
    while not cursor.at_end():
        if (line := cursor.line("nothing")) and not line.startswith(b";"):
            raise cursor.error(f"found {quote(line)} after the closing '.'")
    return WordTrace(frames, properties, justice, cursor.quirk)


def _read_part(
    cursor: Cursor, model: WordModel, leaves: Sequence[int], frame: dict[int, Value]
) -> bytes:
    """Returns the line after it."""
    cells: dict[int, dict[int, int]] = {}
    while (line := _content(cursor, "the closing '.'"))[:1] not in b"#@.":
        if not (match := _ASSIGNMENT.fullmatch(line)):
            raise cursor.error(f"expected a position and binary digits, found {quote(line)}")
        if (position := cursor.number(match[1])) >= len(leaves):
            raise cursor.error(f"the position is {position}, but this part has {len(leaves)}")
        leaf, index, word = leaves[position], match[2] or b"", int(match[3], 2)
        width, address = model.nodes[leaf].sort
        if len(match[3]) != width or not (address if index == b"*" else len(index) == address):
            wanted = f"an index of {address} digits and " * bool(address)
            raise cursor.error(f"position {position} needs {wanted}a value of {width} digits")
        if not address:
            frame[leaf] = word
        elif index == b"*":
            frame[leaf] = Memory(address, cells.setdefault(leaf, {}), word)
        else:
            frame.setdefault(leaf, Memory(address, cells.setdefault(leaf, {})))
            cells[leaf][int(index, 2)] = word
    return line


def _content(cursor: Cursor, expected: str) -> bytes:
    while not (line := cursor.line(expected)) or line.startswith(b";"):
        cursor.note_quirk("a comment or a blank line")
    cursor.expect_spelling(line.split())
    return line
