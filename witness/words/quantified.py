"""The marks of a quantified witness, a format of ours. docs/words.md describes it."""

import re

from witness.text import Cursor

VERSION = 1
HEADER = b"; capdr-quantified %d\n" % VERSION
SYMBOL = "forall:"

_ANY_HEADER = re.compile(rb"\s*; capdr-quantified (\S*)")


def is_quantified(cursor: Cursor) -> bool:
    header = _ANY_HEADER.match(cursor.data)
    if header and header[1] != b"%d" % VERSION:
        raise cursor.error(f"this CAPDR reads only version {VERSION} of quantified witnesses", 1)
    return bool(header)
