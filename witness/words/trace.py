"""Counterexamples in BTOR2's witness format."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from witness.text import Cursor, quote
from witness.words.fills import compared_fills, with_fitting_default
from witness.words.memory import Frame, Memory, Value, zero
from witness.words.model import WordModel
from witness.words.sorts import Sort, element_of, index_widths

_PROPERTIES = re.compile(rb"([bj]\d+\s*)+")
_ASSIGNMENT = re.compile(rb"(\d+)((?:\s+\[(?:[01]+|\*)\])*)\s+([01]+)(?:\s.*)?")

_Entry = tuple[list[bytes], int]
"""The indices of a line, and its word."""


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
    """Lists only what is free and not 0, and for btorsim's sake the defaults of some arrays."""
    fills = compared_fills(model, trace.frames)
    claim = [*map("b{}".format, trace.properties), *map("j{}".format, trace.justice)]
    lines = ["sat", " ".join(claim)]
    states, inputs = (
        {leaf: position for position, leaf in enumerate(leaves)}
        for leaves in (model.states, model.inputs)
    )
    for step, frame in enumerate(trace.frames):
        free = {leaf: value for leaf, value in sorted(frame.items()) if is_free(model, leaf, step)}
        for state in model.states if fills else ():
            if (sort := model.nodes[state].sort) in fills and is_free(model, state, step):
                free[state] = with_fitting_default(free.get(state, zero(sort)), fills[sort])
        if (assigned := [*_assignments(model, free, states, fills)]) or not step:
            lines += [f"#{step}", *assigned]
        lines += [f"@{step}", *_assignments(model, free, inputs, ())]
    return "\n".join([*lines, ".", ""]).encode()


def _assignments(
    model: WordModel, frame: Frame, positions: Mapping[int, int], with_default: Container[Sort]
) -> Iterator[str]:
    for leaf, value in frame.items():
        if leaf in positions:
            sort = model.nodes[leaf].sort
            yield from _spelt(str(positions[leaf]), value, sort, even_zero=sort in with_default)


def _spelt(place: str, value: Value, sort: Sort, *, even_zero: bool) -> Iterator[str]:
    if isinstance(value, Memory):
        element = element_of(sort)
        yield from _spelt(f"{place} [*]", value.default, element, even_zero=even_zero)
        for index, cell in sorted(value.cells.items()):
            if cell != value.default:
                inner = f"{place} [{index:0{value.address_width}b}]"
                yield from _spelt(inner, cell, element, even_zero=True)
    elif value or even_zero:
        yield f"{place} {value:0{sort[0]}b}"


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
    entries: dict[int, list[_Entry]] = {}
    while (line := _content(cursor, "the closing '.'"))[:1] not in b"#@.":
        if not (match := _ASSIGNMENT.fullmatch(line)):
            raise cursor.error(f"expected a position and binary digits, found {quote(line)}")
        if (position := cursor.number(match[1])) >= len(leaves):
            raise cursor.error(f"the position is {position}, but this part has {len(leaves)}")
        leaf, indices = leaves[position], [index[1:-1] for index in match[2].split()]
        width, widths = model.nodes[leaf].width, index_widths(model.nodes[leaf].sort)
        given = [
            w if index == b"*" else len(index) for index, w in zip(indices, widths, strict=False)
        ]
        if len(match[3]) != width or len(indices) != len(widths) or given != widths:
            wanted = "".join(f"an index of {w} digits and " for w in widths)
            raise cursor.error(f"position {position} needs {wanted}a value of {width} digits")
        if b"*" in indices and model.nodes[leaf].op == "input":
            cursor.note_quirk("[*] for an input")
        entries.setdefault(leaf, []).append((indices, int(match[3], 2)))
    frame |= {leaf: _value(model.nodes[leaf].sort, each) for leaf, each in entries.items()}
    return line


def _value(sort: Sort, entries: Sequence[_Entry]) -> Value:
    """`*` stands for the cells that no line names."""
    if not sort[1]:
        return entries[-1][1]
    parts: dict[bytes, list[_Entry]] = {}
    for (first, *others), word in entries:
        parts.setdefault(first, []).append((others, word))
    element = element_of(sort)
    default = _value(element, parts.pop(b"*")) if b"*" in parts else zero(element)
    cells = {int(index, 2): _value(element, part) for index, part in parts.items()}
    return Memory(index_widths(sort)[0], cells, default)


def _content(cursor: Cursor, expected: str) -> bytes:
    while not (line := cursor.line(expected)) or line.startswith(b";"):
        cursor.note_quirk("a comment or a blank line")
    cursor.expect_spelling(line.split())
    return line
