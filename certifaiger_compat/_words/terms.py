"""Nodes as terms of Bitwuzla. Each is a bit-vector or an array, so a truth value has width 1."""

from collections.abc import Sequence
from typing import Any

from bitwuzla import Kind, TermManager

from witness.words.model import LEAVES, Node
from witness.words.sorts import index_widths

Term = Any

_SAME_NAME = "not inc dec neg redand redor redxor and nand nor or xnor xor rol ror add mul sub"
_WORDS = {op: f"BV_{op.upper()}" for op in f"{_SAME_NAME} sdiv udiv smod srem urem concat".split()}
_WORDS |= {"sll": "BV_SHL", "srl": "BV_SHR", "sra": "BV_ASHR", "iff": "BV_XNOR"}
_WORDS |= {"read": "ARRAY_SELECT", "write": "ARRAY_STORE"}
_TESTS = {"eq": "EQUAL", "neq": "DISTINCT", "sdivo": "BV_SDIV_OVERFLOW"}
for _sign in "su":
    for _ours, _theirs in (("gt", "GT"), ("gte", "GE"), ("lt", "LT"), ("lte", "LE")):
        _TESTS[_sign + _ours] = f"BV_{_sign.upper()}{_theirs}"
    for _ours in ("add", "sub", "mul"):
        _TESTS[f"{_sign}{_ours}o"] = f"BV_{(_sign + _ours).upper()}_OVERFLOW"


class Terms:
    def __init__(self) -> None:
        self.manager = manager = TermManager()
        self.zero, self.one = (manager.mk_bv_value(manager.mk_bv_sort(1), n) for n in (0, 1))

    def make(self, node: Node, operands: Sequence[Term]) -> Term:
        """A leaf is a new constant."""
        op, manager, make = node.op, self.manager, self.manager.mk_term
        if op in _WORDS:
            return make(Kind[_WORDS[op]], operands)
        if op in _TESTS:
            return make(Kind.ITE, [make(Kind[_TESTS[op]], operands), self.one, self.zero])
        if op in LEAVES:
            return manager.mk_const(self._sort(node))
        match op:
            case "const":
                return manager.mk_bv_value(self._sort(node), f"{node.value:x}", 16)
            case "ite":
                return make(Kind.ITE, [self.is_true(operands[0]), *operands[1:]])
            case "slice":
                return make(Kind.BV_EXTRACT, operands, [node.value + node.width - 1, node.value])
            case "implies":
                return make(Kind.BV_OR, [make(Kind.BV_NOT, operands[:1]), operands[1]])
            case "udivo":
                return self.zero
        kind = {"uext": Kind.BV_ZERO_EXTEND, "sext": Kind.BV_SIGN_EXTEND}[op]
        added = node.width - operands[0].sort().bv_size()
        return make(kind, operands, [added]) if added else operands[0]

    def is_true(self, bit: Term) -> Term:
        return self.manager.mk_term(Kind.EQUAL, [bit, self.one])

    def filled(self, array: Node, word: Term) -> Term:
        return self.manager.mk_const_array(self._sort(array), word)

    def _sort(self, node: Node) -> Any:
        sort = self.manager.mk_bv_sort(node.width)
        for width in reversed(index_widths(node.sort)):
            sort = self.manager.mk_array_sort(self.manager.mk_bv_sort(width), sort)
        return sort
