"""Guesses what a missing file was meant to be."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from witness.text import printable

_LEAST_LIKENESS = 0.75


def hint(message: str, words: Sequence[str], commands: Iterable[str]) -> str:
    """An ending for the message, if that says that one of the words cannot be read."""
    from difflib import get_close_matches  # Slow to import, and seldom needed.

    for position, word in enumerate(words):
        if not message.startswith(f"{printable(word)}: cannot read") or os.path.lexists(word):
            continue
        if not position and (close := get_close_matches(word, commands, 1, _LEAST_LIKENESS)):
            return f"; did you mean 'capdr {close[0]}'?"
        path = Path(word)
        with suppress(OSError):
            names = sorted(entry.name for entry in path.parent.iterdir())
            if close := get_close_matches(path.name, names, 1, _LEAST_LIKENESS):
                return f"; did you mean '{printable(str(path.parent / close[0]))}'?"
    return ""
