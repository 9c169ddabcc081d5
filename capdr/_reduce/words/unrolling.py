"""Steps of a rewritten model as terms of Bitwuzla, made when they are asked for."""

from collections.abc import Sequence
from typing import Any

from bitwuzla import Bitwuzla, Kind, Option, Options, Result, TermManager

from capdr._reduce.step import Context
from capdr._reduce.words.blasting import gate_count
from capdr._system.work import GaveUpError
from witness import WordModel
from witness.order import dependency_order
from witness.words.memory import Frame, Memory, Value
from witness.words.model import LEAVES, Node

Term = Any

# Bitwuzla counts no work. It polls its terminator at a steady, repeatable pace instead.
_WORK_PER_POLL = 2500
_GATES_PER_POLLED_WORK = 100
_WORK_PER_NODE = 3000
_WORK_PER_GATE = 30
_ADDRESS_BITS_SPELT_OUT = 8

_SAME_NAME = ("not", "redxor", "and", "or", "xor", "add", "sub", "mul", "udiv", "urem", "concat")
_KINDS = {op: Kind[f"BV_{op.upper()}"] for op in _SAME_NAME}
_KINDS |= {"sll": Kind.BV_SHL, "srl": Kind.BV_SHR, "sra": Kind.BV_ASHR, "read": Kind.ARRAY_SELECT}


class WordUnrolling:
    def __init__(self, model: WordModel, context: Context, *, cores: bool = False) -> None:
        """Step 0 has the model's initial values."""
        self._model, self._context = model, context
        self._manager = manager = TermManager()
        self.make = manager.mk_term
        options = Options()
        options.set(Option.PRODUCE_MODELS, True)
        options.set(Option.PRODUCE_UNSAT_ASSUMPTIONS, cores)
        options.set(Option.SEED, context.seed)
        self.solver = Bitwuzla(manager, options)
        self.solver.configure_terminator(self._poll)
        self._terms: dict[int, Term] = {}
        """By step times the number of nodes, plus the node."""
        self._gates = 0
        self._allowance = 0.0
        self._interruption: Exception | None = None
        self._zero, self._one = self.constant(1, 0), self.constant(1, 1)

    def constant(self, width: int, value: int) -> Term:
        return self._manager.mk_bv_value(self._manager.mk_bv_sort(width), f"{value:x}", 16)

    def term(self, step: int, node: int) -> Term:
        nodes, terms, gates = self._model.nodes, self._terms, self._gates
        if (root := step * len(nodes) + node) in terms:
            return terms[root]
        order = dependency_order(
            [root], lambda key: [n for n in self._needs(key) if n not in terms]
        )
        for key in order:
            made = nodes[key % len(nodes)]
            terms[key] = self._make(made, [terms[needed] for needed in self._needs(key)])
            self._gates += gate_count(nodes, made)
        self._context.charge(_WORK_PER_NODE * len(order) + _WORK_PER_GATE * (self._gates - gates))
        return terms[root]

    def holds(self, step: int, bit: int) -> Term:
        return self.equal(self.term(step, bit), self._one)

    def equal(self, left: Term, right: Term) -> Term:
        return self.make(Kind.EQUAL, [left, right])

    def masked(self, word: Term, mask: Term) -> Term:
        return self.make(Kind.BV_AND, [word, mask])

    def any_of(self, claims: Sequence[Term]) -> Term:
        return self.make(Kind.OR, [self._manager.mk_false()] * 2 + [*claims])

    def negated(self, claim: Term) -> Term:
        return self.make(Kind.NOT, [claim])

    def require(self, claims: Sequence[Term]) -> None:
        self.solver.assert_formula(*claims)

    def constrain(self, step: int) -> None:
        self.require([self.holds(step, bit) for bit in self._model.constraints])

    def any_bad(self, step: int) -> Term:
        return self.any_of([self.holds(step, bit) for bit in self._model.bads])

    def ask(self, assumptions: Sequence[Term], most_work: float = float("inf")) -> bool | None:
        """Whether the assumptions can hold, or None if that takes more work."""
        self._allowance = most_work
        result = self.solver.check_sat(*assumptions)
        if self._interruption:
            raise self._interruption
        if result == Result.UNKNOWN and self._allowance >= 0:
            raise GaveUpError("met a formula that Bitwuzla cannot decide")
        outcome = None if result == Result.UNKNOWN else result == Result.SAT
        if self._context.record:
            self._context.record(("words", len(self._terms), outcome))
        return outcome

    def value(self, step: int, node: int) -> Value:
        """Precondition: the last answer was True."""
        term, cells = self.solver.get_value(self.term(step, node)), dict[int, int]()
        if not (address := self._model.nodes[node].address):
            return _number(term)
        while term.kind() == Kind.ARRAY_STORE:
            term, index, word = term.children()
            cells.setdefault(_number(index), _number(word))
        return Memory(address, cells, _number(term[0]))

    def frames(self, model: WordModel, steps: int) -> list[Frame]:
        """The run that was found, in the leaves of a model whose nodes this one's begin with."""
        size = len(self._model.nodes)
        frames = [
            {
                leaf: self.value(step, leaf)
                for leaf in (*model.inputs, *model.states)
                if (key := step * size + leaf) in self._terms and not self._needs(key)
            }
            for step in range(steps)
        ]
        for frame in frames:
            for leaf in model.inputs:
                if isinstance(array := frame.get(leaf), Memory) and array.default:
                    frame[leaf] = self._spelt_out(array)
        return [*frames]

    def _spelt_out(self, array: Memory) -> Memory:
        """btorsim takes no default for an input, so it gets every cell that may matter."""
        nodes, width = self._model.nodes, array.address_width
        indices = {*range(1 << min(width, _ADDRESS_BITS_SPELT_OUT)), *array.cells}
        for step, position in (divmod(key, len(nodes)) for key in [*self._terms]):
            if nodes[position].sort == (width, 0):
                indices.add(_number(self.solver.get_value(self.term(step, position))))
        return Memory(width, {index: array.read(index) for index in indices})

    def _poll(self) -> bool:
        self._allowance -= (work := _WORK_PER_POLL + self._gates // _GATES_PER_POLLED_WORK)
        try:
            self._context.charge(work)
        except Exception as error:  # It cannot pass through Bitwuzla.
            self._interruption = error
        return self._allowance < 0 or self._interruption is not None

    def _needs(self, key: int) -> list[int]:
        model = self._model
        node = key % len(model.nodes)
        if args := model.nodes[node].args:
            return [key - node + arg for arg in args]
        if key == node:
            return [model.inits[node]] if node in model.inits else []
        return [key - node - len(model.nodes) + model.nexts[node]] if node in model.nexts else []

    def _make(self, node: Node, operands: list[Term]) -> Term:
        manager, make, op = self._manager, self.make, node.op
        if op in _KINDS:
            return make(_KINDS[op], operands)
        if op in LEAVES:
            sort = manager.mk_bv_sort(node.width)
            if node.address:
                sort = manager.mk_array_sort(manager.mk_bv_sort(node.address), sort)
            if not operands:
                return manager.mk_const(sort)
            [value] = operands
            return value if value.sort() == sort else manager.mk_const_array(sort, value)
        match op:
            case "const":
                return self.constant(node.width, node.value)
            case "slice":
                return make(Kind.BV_EXTRACT, operands, [node.value + node.width - 1, node.value])
            case "ite":
                return make(Kind.ITE, [self.equal(operands[0], self._one), *operands[1:]])
            case "eq" | "ult":
                test = make(Kind.EQUAL if op == "eq" else Kind.BV_ULT, operands)
                return make(Kind.ITE, [test, self._one, self._zero])
        array, address, word, mask = operands
        kept = self.masked(make(Kind.ARRAY_SELECT, [array, address]), make(Kind.BV_NOT, [mask]))
        merged = make(Kind.BV_OR, [kept, self.masked(word, mask)])
        return make(Kind.ARRAY_STORE, [array, address, merged])


def _number(value: Term) -> int:
    return int(value.value(2), 2)
