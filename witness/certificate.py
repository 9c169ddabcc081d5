"""Tells the three kinds of certificate apart by their content."""

import re

from witness.circuit import Circuit
from witness.invariant import Invariant, parse_invariant
from witness.reader import parse_circuit
from witness.text import Cursor
from witness.trace import Trace, parse_trace

_FIRST_WORD = re.compile(rb"^[ \t]*([^cu\s]\S*)", re.MULTILINE)


def parse_certificate(data: bytes, name: str) -> Circuit | Invariant | Trace:
    cursor = Cursor(data, name)
    first = _FIRST_WORD.search(cursor.data)
    match first[1] if first else None:
        case b"aag" | b"aig":
            return parse_circuit(cursor)
        case b"p":
            return parse_invariant(cursor)
        case b"1":
            return parse_trace(cursor)
    raise cursor.error("not a witness circuit (AIGER), an invariant (DIMACS) or a trace", 1)
