"""Tells a BTOR2 trace from a witness, and has it checked."""

import re
from typing import Literal

from certifaiger_compat._goals import Share
from certifaiger_compat._words.trace import check_word_trace
from witness import WordModel
from witness.text import Cursor
from witness.words.quantified import is_quantified
from witness.words.reader import parse_words
from witness.words.trace import parse_word_trace

_FIRST_WORD = re.compile(rb"^[ \t]*([^;\s]\S*)", re.MULTILINE)


def check_words(
    model: WordModel, data: bytes, name: str, share: Share
) -> tuple[Literal["sat", "unsat"], str | None]:
    """The verdict, and what the reference tool could not read."""
    cursor = Cursor(data, name)
    first = _FIRST_WORD.search(cursor.data)
    if first and first[1] == b"sat":
        trace = parse_word_trace(cursor, model)
        if not share[0]:
            check_word_trace(model, trace)
        return "sat", trace.quirk
    if not first or not first[1].isdigit():
        raise cursor.error("not a witness or a trace in BTOR2, as the model needs", 1)
    from certifaiger_compat._words.witness import check_word_witness  # This loads Bitwuzla.

    witness, quantified = parse_words(cursor), is_quantified(cursor)
    check_word_witness(model, witness, share, quantified=quantified)
    return "unsat", "it is quantified, in a format of CAPDR's own" if quantified else witness.quirk
