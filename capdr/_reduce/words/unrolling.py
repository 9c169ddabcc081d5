"""Steps of a rewritten model as terms of Bitwuzla, made when they are asked for."""

from collections.abc import Sequence
from typing import Any

from bitwuzla import Bitwuzla, Kind, Option, Options, Result, TermManager

from capdr._reduce.step import Context
from capdr._reduce.words.blasting import gate_count
from capdr._system.work import Charge, GaveUpError
from capdr._tuning import words as tuned
from witness import WordModel
from witness.order import dependency_order
from witness.words.fills import filled_and_compared
from witness.words.memory import Frame, Memory, Value
from witness.words.model import LEAVES, Node, claims, influence
from witness.words.sorts import Sort, index_widths

Term = Any

_ADDRESS_BITS_SPELT_OUT = 8

_SAME_NAME = ("not", "redxor", "and", "or", "xor", "add", "sub", "mul", "udiv", "urem", "concat")
_KINDS = {op: Kind[f"BV_{op.upper()}"] for op in _SAME_NAME}
_KINDS |= {"sll": Kind.BV_SHL, "srl": Kind.BV_SHR, "sra": Kind.BV_ASHR, "read": Kind.ARRAY_SELECT}


class _Poller:
    """Apart from the unrolling, as Python cannot free a cycle that goes through Bitwuzla."""

    def __init__(self, charge: Charge) -> None:
        self._charge = charge
        self.gates = 0
        self.allowance = 0.0
        self.interruption: Exception | None = None

    def __call__(self) -> bool:
        self.allowance -= (work := tuned.WORK_PER_POLL + self.gates // tuned.GATES_PER_POLLED_WORK)
        try:
            self._charge(work)
        except Exception as error:  # It cannot pass through Bitwuzla.
            self.interruption = error
        return self.allowance < 0 or self.interruption is not None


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
        context.charge(tuned.WORK_PER_SOLVER)
        self._solver, self._poller = Bitwuzla(manager, options), _Poller(context.charge)
        self._solver.configure_terminator(self._poller)
        self._terms: dict[int, Term] = {}
        """By step times the number of nodes, plus the node."""
        self._inner: list[int] = []
        """The keys of those that are no leaves, and so can be made again."""
        self._zero, self._one = self.constant(1, 0), self.constant(1, 1)

    def constant(self, width: int, value: int) -> Term:
        return self._manager.mk_bv_value(self._manager.mk_bv_sort(width), f"{value:x}", 16)

    def term(self, step: int, node: int) -> Term:
        nodes, terms, gates = self._model.nodes, self._terms, 0
        if (root := step * len(nodes) + node) in terms:
            return terms[root]
        order = dependency_order(
            [root], lambda key: [n for n in self._needs(key) if n not in terms]
        )
        for key in order:
            made = nodes[key % len(nodes)]
            terms[key] = self._make(made, [terms[needed] for needed in self._needs(key)])
            gates += gate_count(nodes, made)
            self._inner += [key] * bool(made.args)
        self._poller.gates += gates
        self._context.charge(tuned.WORK_PER_TERM * len(order) + tuned.WORK_PER_GATE * gates)
        return terms[root]

    def forget_before(self, step: int) -> None:
        """Frees the terms inside earlier steps. Those of their leaves stay, for the trace."""
        end = step * len(self._model.nodes)
        for key in self._inner:
            if key < end:
                del self._terms[key]
        self._inner = [key for key in self._inner if key >= end]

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
        self._solver.assert_formula(*claims)

    def constrain(self, step: int) -> None:
        self.require([self.holds(step, bit) for bit in self._model.constraints])

    def any_bad(self, step: int) -> Term:
        return self.any_of([self.holds(step, bit) for bit in self._model.bads])

    def ask(self, assumptions: Sequence[Term], most_work: float = float("inf")) -> bool | None:
        """Whether the assumptions can hold, or None if that takes more work."""
        poller = self._poller
        poller.allowance = most_work
        result = self._solver.check_sat(*assumptions)
        if poller.interruption:
            raise poller.interruption
        if result == Result.UNKNOWN and poller.allowance >= 0:
            raise GaveUpError("met a formula that Bitwuzla cannot decide")
        outcome = None if result == Result.UNKNOWN else result == Result.SAT
        if self._context.record:
            self._context.record(("words", len(self._terms), outcome))
        return outcome

    def core(self) -> list[Term]:
        """Assumptions that cannot all hold. Precondition: the last answer was False."""
        return [*self._solver.get_unsat_assumptions()]

    def number(self, step: int, word: int) -> int:
        """Precondition: the last answer was True."""
        return _number(self._solver.get_value(self.term(step, word)))

    def frames(self, model: WordModel, steps: int) -> list[Frame]:
        """The run that was found, in the leaves of a model whose nodes this one's begin with."""
        size, nodes = len(self._model.nodes), model.nodes
        frames = [
            {
                leaf: _value(self._solver.get_value(self._terms[key]))
                for leaf in (*model.inputs, *model.states)
                if (key := step * size + leaf) in self._terms and not self._needs(key)
            }
            for step in range(steps)
        ]
        # btorsim takes no default for an input. Only a comparison with a filled array needs one.
        sorts = {
            nodes[leaf].sort for leaf in model.inputs if len(index_widths(nodes[leaf].sort)) == 1
        }
        for sort in sorted(sorts - filled_and_compared(model)):
            arrays = [
                (frame, leaf) for frame in frames for leaf in frame if nodes[leaf].sort == sort
            ]
            self._spell_out(model, sort, arrays, steps)
        return [*frames]

    def _spell_out(
        self, model: WordModel, sort: Sort, arrays: list[tuple[dict[int, Value], int]], steps: int
    ) -> None:
        """Gives the arrays every cell that may matter, and 0 in all others."""
        nodes, width = model.nodes, sort[1]
        memories = [(frame, n, x) for frame, n in arrays if isinstance(x := frame[n], Memory)]
        if not any(memory.default for _, _, memory in memories):
            return
        indices = {*range(1 << min(width, _ADDRESS_BITS_SPELT_OUT))}
        indices.update(*(memory.cells for _, _, memory in memories))
        for node in (nodes[position] for position in influence(model, claims(model))):
            if node.op in ("read", "write") and nodes[node.args[0]].sort == sort:
                indices.update(self.number(step, node.args[1]) for step in range(steps))
        for frame, leaf, memory in memories:
            frame[leaf] = Memory(width, {index: memory.read(index) for index in indices})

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
            for width in reversed(index_widths(node.sort)):
                sort = manager.mk_array_sort(manager.mk_bv_sort(width), sort)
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
        if mask == self.constant(node.width, (1 << node.width) - 1):
            return make(Kind.ARRAY_STORE, [array, address, word])
        kept = self.masked(make(Kind.ARRAY_SELECT, [array, address]), make(Kind.BV_NOT, [mask]))
        merged = make(Kind.BV_OR, [kept, self.masked(word, mask)])
        return make(Kind.ARRAY_STORE, [array, address, merged])


def _value(value: Term) -> Value:
    if not value.sort().is_array():
        return _number(value)
    cells: dict[int, Value] = {}
    while value.kind() == Kind.ARRAY_STORE:
        value, index, element = value.children()
        cells.setdefault(_number(index), _value(element))
    return Memory(value.sort().array_index().bv_size(), cells, _value(value[0]))


def _number(value: Term) -> int:
    return int(value.value(2), 2)
