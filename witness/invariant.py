"""CNF invariants and their DIMACS files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from witness.circuit import Clause
from witness.text import Cursor, quote

FORMAT_VERSION = 1
_VERSION_COMMENT = re.compile(rb"c capdr-invariant (\d+)")
_DEFINITION = b"c capdr-xor"


@dataclass(frozen=True)
class Invariant:
    """Clauses in DIMACS numbering: variable n is the model's n-th latch, counted from 1.

    If the model has reset functions, the variable after the last latch is true in the first cycle
    alone. Such a model may have no invariant over its latches, as a reset can read inputs.
    """

    clauses: Sequence[Clause]
    definitions: Sequence[tuple[int, int, int]] = ()
    """Auxiliary variables, each with the two literals whose XOR it is."""


def format_invariant(invariant: Invariant, latch_count: int) -> bytes:
    highest = max(map(abs, chain(*invariant.clauses, *invariant.definitions)), default=0)
    lines = [
        f"c capdr-invariant {FORMAT_VERSION}",
        *(f"{_DEFINITION.decode()} {y} {a} {b}" for y, a, b in invariant.definitions),
        f"p cnf {max(highest, latch_count)} {len(invariant.clauses)}",
        *(" ".join(map(str, (*clause, 0))) for clause in invariant.clauses),
    ]
    return "".join(f"{line}\n" for line in lines).encode()


def parse_invariant(cursor: Cursor) -> Invariant:
    definitions: list[tuple[int, int, int]] = []
    lines = _content_lines(cursor, definitions)
    header = next(lines, [])
    if len(header) != 4 or header[:2] != [b"p", b"cnf"]:
        raise cursor.error(f"expected 'p cnf VARIABLES CLAUSES', found {quote(b' '.join(header))}")
    variable_count, clause_count = map(cursor.number, header[2:])
    clauses = []
    clause: list[int] = []
    for words in lines:
        for word in words:
            variable = cursor.number(word.removeprefix(b"-"))
            if variable > variable_count:
                raise cursor.error(f"variable {variable} exceeds the announced {variable_count}")
            if variable:
                clause.append(-variable if word.startswith(b"-") else variable)
            else:
                clauses.append(tuple(clause))
                clause.clear()
    if clause:
        raise cursor.error("the last clause does not end with 0")
    if len(clauses) != clause_count:
        raise cursor.error(
            f"the header announces {clause_count} clauses, but {len(clauses)} follow"
        )
    return Invariant(clauses, tuple(definitions))


def _content_lines(
    cursor: Cursor, definitions: list[tuple[int, int, int]]
) -> Iterator[list[bytes]]:
    """Skips comments, but collects the definitions among them."""
    while not cursor.at_end():
        line = cursor.line("a clause")
        version = _VERSION_COMMENT.fullmatch(line)
        if version and cursor.number(version[1]) > FORMAT_VERSION:
            raise cursor.error(f"invariant format {int(version[1])} needs a newer CAPDR")
        if line.startswith(_DEFINITION):
            definitions.append(_definition(cursor, line))
        elif line and not line.startswith(b"c"):
            yield line.split()


def _definition(cursor: Cursor, line: bytes) -> tuple[int, int, int]:
    words = line.removeprefix(_DEFINITION).split()
    if len(words) != 3:
        raise cursor.error(f"expected a variable and two literals, found {quote(line)}")
    left, right = (
        -cursor.number(word[1:]) if word.startswith(b"-") else cursor.number(word)
        for word in words[1:]
    )
    return cursor.number(words[0]), left, right
