"""The first line of an AIGER file, and what else a file may turn out to be."""

import re
from typing import NamedTuple

from witness.text import Cursor, quote

MAX_VARIABLES = 1 << 26
_BTOR2 = re.compile(rb"^[ \t]*\d+[ \t]+sort[ \t]+(bitvec|array)\b", re.MULTILINE)
_SNIFFED_BYTES = 1 << 16


class Header(NamedTuple):
    binary: bool
    max_variable: int
    inputs: int
    latches: int
    outputs: int
    gates: int
    bads: int
    constraints: int
    justice: int
    fairness: int


def read_header(cursor: Cursor) -> Header:
    if not cursor.data.strip():
        raise cursor.error("the file is empty", 1)
    while not (line := cursor.line("the header")):
        cursor.note_quirk("a blank line")
    magic, *words = line.split()
    cursor.expect_spelling([magic, *words])
    if magic not in (b"aag", b"aig"):
        if _BTOR2.search(cursor.data, 0, _SNIFFED_BYTES):
            raise cursor.error("this is a BTOR2 file, and only AIGER will do here")
        raise cursor.error(f"not an AIGER file: expected 'aag' or 'aig', found {quote(line)}")
    if not 5 <= len(words) <= 9:
        raise cursor.error(f"the header needs 5 to 9 numbers (M I L O A B C J F), not {len(words)}")
    counts = [cursor.number(word) for word in words] + [0] * (9 - len(words))
    if max(counts) > MAX_VARIABLES:
        raise cursor.error(f"the header announces {max(counts)}; the limit is {MAX_VARIABLES}")
    header = Header(magic == b"aig", *counts)
    defined = header.inputs + header.latches + header.gates
    if defined > header.max_variable or (header.binary and defined != header.max_variable):
        raise cursor.error(
            f"the largest variable is {header.max_variable}, "
            f"but inputs, latches and gates add up to {defined}"
        )
    return header
