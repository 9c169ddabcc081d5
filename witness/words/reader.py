"""Reads BTOR2."""

import re
from functools import partial

from witness.order import CycleError, dependency_order
from witness.text import Cursor, decode, quote
from witness.words.model import LEAVES, Node, WordModel, needs_at_start
from witness.words.quirks import beyond_btorsim, stray_space
from witness.words.sorts import BIT, OPERATORS, Sort, array_of, describe, element_of, index_widths

MAX_WIDTH = 1 << 20
MAX_NESTING = 16

_SECTIONS = {"output": "o", "bad": "b", "constraint": "c", "fair": "f", "justice": "j"}
_PLAIN_CONSTANTS = {"zero": 0, "one": 1, "ones": -1}
_DIGITS = {
    "const": re.compile(rb"[01]+"),
    "constd": re.compile(rb"-?[0-9]+"),
    "consth": re.compile(rb"[0-9a-fA-F]+"),
}
_DIGITS_AT_ONCE = 300


def parse_words(cursor: Cursor) -> WordModel:
    return _Reader(cursor).read()


def _decimal(digits: bytes) -> int:
    """Python's int refuses long decimal numbers."""
    if digits.startswith(b"-"):
        return -_decimal(digits[1:])
    if (half := len(digits) // 2) < _DIGITS_AT_ONCE:
        return int(digits)
    scale: int = 10**half
    return _decimal(digits[:-half]) * scale + _decimal(digits[-half:])


class _Reader:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._words: list[bytes] = []
        """What remains of the line, backwards."""
        self._nodes: list[Node] = []
        self._sorts: dict[int, Sort] = {}
        self._ids: dict[int, int] = {}
        self._taken: set[int] = set()
        self._last_id = 0
        self._reading_inputs: set[int] = set()
        self._beyond_btorsim: str | None = None
        self._leaves: dict[str, list[int]] = {op: [] for op in LEAVES}
        self._values: dict[str, dict[int, int]] = {"init": {}, "next": {}}
        self._init_lines: dict[int, int] = {}
        self._sections: dict[str, list[list[int]]] = {letter: [] for letter in _SECTIONS.values()}
        self._symbols: dict[tuple[str, int], str] = {}

    def read(self) -> WordModel:
        cursor = self._cursor
        while not cursor.at_end():
            if words := cursor.line("a node").split():
                self._words = words[::-1]
                if not words[0].startswith(b";"):
                    self._line()
        outputs, bads, constraints, fairness = ([n for [n] in self._sections[s]] for s in "obcf")
        model = WordModel(
            nodes=self._nodes,
            inputs=self._leaves["input"],
            states=self._leaves["state"],
            inits=self._values["init"],
            nexts=self._values["next"],
            outputs=outputs,
            bads=bads,
            constraints=constraints,
            fairness=fairness,
            justice=self._sections["j"],
            symbols=self._symbols,
            ids=self._ids,
            name=cursor.name,
            quirk=cursor.quirk or stray_space(cursor.data),
            beyond_btorsim=self._beyond_btorsim,
        )
        try:
            dependency_order(model.inits, partial(needs_at_start, model))
        except CycleError as error:
            line = max(self._init_lines.get(node, 0) for node in error.cycle)
            raise cursor.error("this initial value depends on its own state", line) from None
        return model

    def _line(self) -> None:
        number = self._number("an id")
        if not number or number in self._taken:
            raise self._cursor.error(f"the id {number} is taken" if number else "ids start at 1")
        self._taken.add(number)
        if number < self._last_id:
            self._cursor.note_quirk("the ids are out of order")
        self._last_id = number
        op, key = self._word("an operator").decode("latin-1"), None
        if op == "sort":
            self._sorts[number] = self._new_sort()
        elif op in self._values:
            self._assign(op)
        elif op in _SECTIONS:
            key = self._property(op)
        else:
            key = "n", self._append(number, self._node(op))
        if self._words and not self._words[-1].startswith(b";"):
            symbol = self._symbol()
            if key:
                self._symbols[key] = symbol

    def _append(self, number: int, node: Node) -> int:
        self._ids[number] = position = len(self._nodes)
        self._nodes.append(node)
        if node.op == "input" or not self._reading_inputs.isdisjoint(node.args):
            self._reading_inputs.add(position)
        if node.op == "udivo":
            self._cursor.note_quirk("udivo is unknown to their parser")
        if not self._beyond_btorsim and (cause := beyond_btorsim(self._nodes, node)):
            self._beyond_btorsim = f"line {self._cursor.line_number}: {cause}"
        return position

    def _symbol(self) -> str:
        """A semicolon is a part of it, unless only a comment can explain the words after it."""
        words = self._words
        if len(words) == 1 or words[-2].startswith(b";"):
            return decode(words[-1])
        symbol = self._word("a symbol")
        if words:
            raise self._cursor.error(f"found {quote(words[-1])} after the symbol")
        return decode(symbol)

    def _new_sort(self) -> Sort:
        match self._word("bitvec or array"):
            case b"bitvec":
                if not 0 < (width := self._number("a width")) <= MAX_WIDTH:
                    raise self._cursor.error(f"the width is {width}; it must be 1 to {MAX_WIDTH}")
                return width, 0
            case b"array":
                index, element = self._sort(), self._sort()
                if index[1]:
                    raise self._cursor.error("an array that is indexed by arrays is unsupported")
                if len(index_widths(element)) >= MAX_NESTING:
                    raise self._cursor.error(f"arrays are nested over {MAX_NESTING} deep")
                return array_of(element, index[0])
            case other:
                raise self._cursor.error(f"expected bitvec or array, found {quote(other)}")

    def _assign(self, op: str) -> None:
        sort, state, value = self._sort(), self._operand(), self._operand()
        cursor, nodes = self._cursor, self._nodes
        if nodes[state].op != "state":
            raise cursor.error(f"the first operand of {op} is not a state")
        if state in self._values[op]:
            raise cursor.error(f"this state has its {op} already")
        sorts = nodes[state].sort, nodes[value].sort
        if sorts != (sort, sort) and (op == "next" or sorts != (sort, element_of(sort))):
            raise cursor.error(f"{op} with {describe([sort])} cannot take {describe(sorts)}")
        self._values[op][state] = value
        if op == "init":
            self._init_lines[state] = cursor.line_number
            if (nodes[value].args[0] if nodes[value].op == "not" else value) > state:
                cursor.note_quirk("an initial value is defined after its state")
            if value in self._reading_inputs:
                cursor.note_quirk("an initial value reads an input")

    def _property(self, op: str) -> tuple[str, int]:
        count = self._number("a count") if op == "justice" else 1
        operands = [self._operand() for _ in range(count)]
        for sort in {self._nodes[operand].sort for operand in operands} - {BIT}:
            if op != "output":
                raise self._cursor.error(f"{op} needs width 1, not {describe([sort])}")
        section = self._sections[_SECTIONS[op]]
        section.append(operands)
        return _SECTIONS[op], len(section) - 1

    def _node(self, op: str) -> Node:
        if op in OPERATORS:
            (arity, rule), sort = OPERATORS[op], self._sort()
            args = tuple(self._operand() for _ in range(arity))
            sorts = [self._nodes[arg].sort for arg in args]
            if rule(*sorts) != sort:
                raise self._cursor.error(
                    f"{op} cannot make {describe([sort])} of {describe(sorts)}"
                )
            return Node(op, sort[0], args, 0, sort[1])
        if op in LEAVES:
            width, address = self._sort()
            self._leaves[op].append(len(self._nodes))
            return Node(op, width, (), len(self._nodes), address)
        if op in ("slice", "uext", "sext"):
            return self._resized(op)
        if op in _PLAIN_CONSTANTS or op in _DIGITS:
            return self._constant(op)
        raise self._cursor.error(f"{quote(op.encode('latin-1'))} is no operator")

    def _resized(self, op: str) -> Node:
        sort, operand, number = self._sort(), self._operand(), self._number("a number of bits")
        width, address = given = self._nodes[operand].sort
        low = self._number("the lowest bit") if op == "slice" else 0
        result = width + number if op != "slice" else number - low + 1 if number < width else 0
        if address or sort != (result, 0):
            raise self._cursor.error(f"this {op} of {describe([given])} has not {describe([sort])}")
        return Node(op, result, (operand,), low)

    def _constant(self, op: str) -> Node:
        width, address = self._sort()
        if address:
            raise self._cursor.error("a constant cannot be an array")
        if (value := _PLAIN_CONSTANTS.get(op)) is None:
            if not _DIGITS[op].fullmatch(digits := self._word("a constant")):
                raise self._cursor.error(f"{quote(digits)} is not a number for {op}")
            fits = len(digits) == width if op == "const" else len(digits.lstrip(b"-0")) <= width
            base = {"const": 2, "consth": 16}.get(op)
            value = fits and (int(digits, base) if base else _decimal(digits))
            if not fits or not -(1 << width - 1) <= value < 1 << width:
                raise self._cursor.error(f"the constant {quote(digits)} has not width {width}")
        return Node("const", width, (), value & (1 << width) - 1)

    def _operand(self) -> int:
        word = self._word("an operand")
        number = self._unsigned(word.removeprefix(b"-"))
        if (node := self._ids.get(number)) is None:
            raise self._cursor.error(f"no earlier line defines a value with the id {number}")
        if not word.startswith(b"-"):
            return node
        if self._nodes[node].address:
            raise self._cursor.error("an array cannot be negated")
        if -number not in self._ids:
            self._append(-number, Node("not", self._nodes[node].width, (node,)))
        return self._ids[-number]

    def _sort(self) -> Sort:
        if (sort := self._sorts.get(number := self._number("a sort"))) is None:
            raise self._cursor.error(f"no earlier line defines a sort with the id {number}")
        return sort

    def _number(self, expected: str) -> int:
        return self._unsigned(self._word(expected))

    def _unsigned(self, word: bytes) -> int:
        if word.startswith(b"0") and word != b"0":
            self._cursor.note_quirk("a number has a leading zero")
        return self._cursor.number(word)

    def _word(self, expected: str) -> bytes:
        if not self._words or self._words[-1].startswith(b";"):
            raise self._cursor.error(f"the line ends where {expected} should be")
        word, mark, _ = self._words.pop().partition(b";")
        if mark:
            self._cursor.note_quirk("no space before a comment")
            self._words.clear()
        return word
