"""Reads AIGER 1.9, binary and ASCII."""

import hashlib
import os
import re
from collections.abc import Sequence
from dataclasses import replace

from witness._binary_gates import read_gates
from witness._header import read_header
from witness._renumber import Definitions
from witness.circuit import FALSE, Circuit, literal_array
from witness.order import latch_in_reset_cycle
from witness.text import Cursor, compression_by_name, decode, quote, read_compressed

MISNAMED = "its suffix does not match its compression"
_SYMBOL = re.compile(rb"([ilobcjf])(\d+)(?:[ \t](.*))?", re.DOTALL)


def read_model(path: str | os.PathLike[str]) -> Circuit:
    """Reads an AIGER model, which may be compressed. Raises InputError."""
    return parse_file(*read_compressed(path), os.fspath(path))


def parse_file(data: bytes, compression: str, name: str) -> Circuit:
    model = parse_model(data, name)
    return model if compression == compression_by_name(name) else replace(model, quirk=MISNAMED)


def parse_model(data: bytes, name: str) -> Circuit:
    cursor = Cursor(data, name)
    reader = _Reader(cursor)
    model = reader.read()
    if (latch := latch_in_reset_cycle(model)) is not None:
        cause = f"the reset of latch l{latch} depends on the latch itself"
        raise cursor.error(cause, reader.first_latch_line + latch)
    return replace(model, sha256=hashlib.sha256(data).hexdigest())


def parse_circuit(cursor: Cursor) -> Circuit:
    """Lets cyclic resets through, since refusing those in a witness is the checker's job."""
    reader = _Reader(cursor)
    witness = reader.read()
    if line := reader.definitions.first_early_gate():  # Certifaiger minds that only in a witness.
        return replace(witness, quirk=f"line {line}: a gate comes before its operand")
    return witness


class _Reader:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._header = header = read_header(cursor)
        self.definitions = Definitions(cursor)
        self.first_latch_line = cursor.line_number + 1 + (0 if header.binary else header.inputs)

    def read(self) -> Circuit:
        header = self._header
        if not header.binary:
            for _ in range(header.inputs):
                self.definitions.define(*self._literals("an input", 1, 1))
        nexts, resets = self._latches()
        circuit = Circuit(
            name=self._cursor.name,
            input_count=header.inputs,
            nexts=nexts,
            resets=resets,
            outputs=self._section("an output", header.outputs),
            bads=self._section("a bad literal", header.bads),
            constraints=self._section("a constraint", header.constraints),
            justice=self._justice(),
            fairness=self._section("a fairness literal", header.fairness),
        )
        circuit = self._with_gates(circuit)
        symbols, comments = self._symbols(), self._comments()
        quirk = self._cursor.quirk
        if circuit.renumbering is not None:
            quirk = "inputs, latches and gates are not numbered consecutively, in that order"
        return replace(circuit, symbols=symbols, comments=comments, quirk=quirk)

    def _literals(self, expected: str, fewest: int, most: int) -> list[int]:
        literals = self._cursor.numbers(expected, fewest, most)
        if max(literals) >> 1 > self._header.max_variable:
            raise self._cursor.error(
                f"literal {max(literals)} exceeds the largest variable, {self._header.max_variable}"
            )
        return literals

    def _latches(self) -> tuple[Sequence[int], Sequence[int]]:
        nexts, resets = literal_array(), literal_array()
        for _ in range(self._header.latches):
            if self._header.binary:
                literals = self._literals("a latch (next [reset])", 1, 2)
            else:
                latch, *literals = self._literals("a latch (literal next [reset])", 2, 3)
                self.definitions.define(latch)
            nexts.append(self._use(literals[0]))
            resets.append(self._use(literals[1]) if len(literals) > 1 else FALSE)
        return nexts, resets

    def _section(self, expected: str, count: int) -> Sequence[int]:
        return literal_array(self._use(*self._literals(expected, 1, 1)) for _ in range(count))

    def _justice(self) -> tuple[Sequence[int], ...]:
        numbers, expected = self._cursor.numbers, "the size of a justice property"
        sizes = [numbers(expected, 1, 1)[0] for _ in range(self._header.justice)]
        return tuple(self._section("a justice literal", size) for size in sizes)

    def _use(self, literal: int) -> int:
        if not self._header.binary:
            self.definitions.use(literal)
        return literal

    def _with_gates(self, circuit: Circuit) -> Circuit:
        if self._header.binary:
            lefts, rights = read_gates(self._cursor, circuit.first_gate, self._header.gates)
            return replace(circuit, lefts=lefts, rights=rights)
        for _ in range(self._header.gates):
            self.definitions.define_gate(*self._literals("a gate (three literals)", 3, 3))
        return self.definitions.complete(circuit, self._header.max_variable)

    def _symbols(self) -> dict[tuple[str, int], str]:
        cursor, header = self._cursor, self._header
        sizes = {
            "i": header.inputs,
            "l": header.latches,
            "o": header.outputs,
            "b": header.bads,
            "c": header.constraints,
            "j": header.justice,
            "f": header.fairness,
        }
        symbols: dict[tuple[str, int], str] = {}
        while not cursor.at_end():
            if (line := cursor.line("a symbol")) == b"c":
                cursor.expect_spelling([line])
                break
            if not line:
                cursor.note_quirk("a blank line")
                continue
            if not (match := _SYMBOL.fullmatch(line)):
                raise cursor.error(
                    f"expected a symbol or 'c' after all that the header announces, "
                    f"found {quote(line)}"
                )
            section, position = match[1].decode(), cursor.number(match[2])
            if position >= sizes[section]:
                raise cursor.error(f"symbol {section}{position} names a signal that does not exist")
            if not cursor.raw_line().startswith(match[1] + match[2] + b" "):
                cursor.note_quirk("a symbol that is not its position, one space and its name")
            if (section, position) in symbols:
                cursor.note_quirk(f"a second name for {section}{position}")
            if match[3]:
                symbols.setdefault((section, position), decode(match[3]))
        return symbols

    def _comments(self) -> list[str]:
        cursor = self._cursor
        # Binary gates may end a file, but then no line follows them.
        if (cursor.raw_line() or not cursor.at_end()) and not cursor.data.endswith(b"\n"):
            cursor.note_quirk("no final newline")
        rest = cursor.data[cursor.position :].rstrip()
        return [decode(line.rstrip()) for line in rest.split(b"\n")] if rest else []
