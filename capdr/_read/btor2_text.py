"""A design's word-level model as a file, whose ids are those that certificates refer to."""

import hashlib
import re
from dataclasses import replace

from witness import WordModel
from witness.text import Cursor
from witness.words.reader import parse_words
from witness.words.writer import format_words


def btor2_text(model: WordModel) -> bytes:
    """A symbol of BTOR2 is one word."""
    symbols = {key: re.sub(r"[\s;]", "_", name) for key, name in model.symbols.items()}
    return format_words(replace(model, symbols=symbols))


def as_written(model: WordModel, name: str, *, exactly: bool) -> WordModel:
    """With ids, and its names as they were. If `exactly`, its text has those very ids.

    Writing orders the nodes by their uses, so that may take a second round.
    """
    titles, text = {k: t for k, t in model.symbols.items() if k[0] != "n"}, btor2_text(model)
    while True:
        model = parse_words(Cursor(text, name))
        if not exactly or text == (text := btor2_text(model)):
            digest, symbols = hashlib.sha256(text).hexdigest(), {**model.symbols, **titles}
            return replace(model, symbols=symbols, sha256=digest, quirk=None, beyond_btorsim=None)
