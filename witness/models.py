"""Tells AIGER from BTOR2 by content."""

import hashlib
import os
import re
from dataclasses import replace

from witness.circuit import Circuit
from witness.reader import parse_file
from witness.text import Cursor, read_compressed
from witness.words.model import WordModel

Model = Circuit | WordModel

_STARTS_AS_BTOR2 = re.compile(rb"\s*(;|\d+[ \t]+[a-z])")
_SNIFFED_BYTES = 1 << 12


def _is_btor2(data: bytes) -> bool:
    """An AIGER file starts with a letter, and need not be decoded twice."""
    start = Cursor(data[:_SNIFFED_BYTES], "").data
    is_telling = start.lstrip()[:1].isalpha()
    return not is_telling and bool(_STARTS_AS_BTOR2.match(Cursor(data, "").data))


def read_any_model(path: str | os.PathLike[str]) -> Model:
    """Reads an AIGER or BTOR2 model, which may be compressed. Raises InputError."""
    (data, compression), name = read_compressed(path), os.fspath(path)
    if not _is_btor2(data):
        return parse_file(data, compression, name)
    from witness.words.reader import parse_words  # An AIGER run should not wait for this.

    model = parse_words(cursor := Cursor(data, name))
    if not model.nodes:
        raise cursor.error("the file ends before its first node")
    return replace(model, sha256=hashlib.sha256(data).hexdigest())
