"""A word-level model at one moment, as literals of a formula whose variables are Bitwuzla's terms.

Single bits are joined in the formula, which splits an invariant into its lemmas.
"""

import re
from collections.abc import Iterable, Sequence
from functools import reduce

from bitwuzla import Kind

from certifaiger_compat._formula import Formula
from certifaiger_compat._rejection import RejectedError
from certifaiger_compat._words.terms import Term, Terms
from witness import WordModel
from witness.circuit import TRUE
from witness.words.model import cone

_CONNECTIVES = ("not", "and", "or")
_STAND_IN = re.compile(r"<([0-9]{1,10})")


class WordFormula(Formula):
    def __init__(self) -> None:
        super().__init__()
        self.terms = Terms()
        self._atoms: dict[Term, int] = {}
        self.equalities: dict[int, tuple[Term, Term]] = {}
        """The literals that say that two terms are equal."""
        self._meanings = {0: self.terms.manager.mk_false()}

    def atom(self, term: Term) -> int:
        if (literal := self._atoms.get(term)) is None:
            literal = self._atoms[term] = self.free()
            self._meanings[literal >> 1] = term
        return literal

    def same(self, left: Term, right: Term) -> int:
        if left == right:
            return TRUE
        literal = self.atom(self.terms.manager.mk_term(Kind.EQUAL, [left, right]))
        self.equalities[literal] = left, right
        return literal

    def term(self, literal: int) -> Term:
        meanings, make = self._meanings, self.terms.manager.mk_term

        def signed(literal: int) -> Term:
            return (
                make(Kind.NOT, [meanings[literal >> 1]]) if literal & 1 else meanings[literal >> 1]
            )

        stack = [literal >> 1]
        while stack:
            pair = self.operands(stack[-1]) or ()
            if stack[-1] in meanings:
                stack.pop()
            elif missing := [part >> 1 for part in pair if part >> 1 not in meanings]:
                stack += missing
            else:
                meanings[stack.pop()] = make(Kind.AND, [*map(signed, pair)])
        return signed(literal)


class WordStep:
    """Its methods are those of `Step`, with states for latches."""

    def __init__(
        self, formula: WordFormula, circuit: WordModel, given: Iterable[tuple[int, Term]] = ()
    ) -> None:
        """Leaves are free unless they are given."""
        self.formula, self.circuit = formula, circuit
        self._terms = dict(given)
        self._literals: dict[int, int] = {}

    def words(self, positions: Sequence[int]) -> list[Term]:
        terms, nodes, make = self._terms, self.circuit.nodes, self.formula.terms.make
        for position in cone(nodes, positions, terms):
            terms[position] = make(nodes[position], [terms[arg] for arg in nodes[position].args])
        return [terms[position] for position in positions]

    def copy(self, bits: Sequence[int]) -> list[int]:
        formula, nodes, literals = self.formula, self.circuit.nodes, self._literals
        found, stack = set(), list(bits)
        while stack:
            if (bit := stack.pop()) not in found and bit not in literals:
                found.add(bit)
                stack += nodes[bit].args if nodes[bit].op in _CONNECTIVES else ()
        for bit in sorted(found):
            op, _, args, value, _ = nodes[bit]
            if op in _CONNECTIVES:
                flip = op != "and"
                literals[bit] = reduce(formula.conjoin, (literals[arg] ^ flip for arg in args))
                literals[bit] ^= op == "or"
            elif op == "eq":
                literals[bit] = formula.same(*self.words(args))
            elif op == "const":
                literals[bit] = value
            else:
                literals[bit] = formula.atom(formula.terms.is_true(*self.words([bit])))
        return [literals[bit] for bit in bits]

    def successor(self) -> "WordStep":
        nexts = self.circuit.nexts
        values = self.words([*nexts.values()])
        return WordStep(self.formula, self.circuit, zip(nexts, values, strict=True))

    def unrelated(self) -> "WordStep":
        return WordStep(self.formula, self.circuit)

    def intervened(self, other: "WordStep") -> "WordStep":
        """An input with the symbol `<N` stands for the other step's output at position N."""
        witness = self.circuit
        leaves = [*witness.inputs, *witness.states]
        given = dict(zip(leaves, self.words(leaves), strict=True))
        for leaf in witness.inputs:
            if match := _STAND_IN.fullmatch(witness.symbols.get(("n", leaf), "")):
                source = witness.outputs[int(match[1]) :][:1]
                if [witness.nodes[each].sort for each in source] != [witness.nodes[leaf].sort]:
                    raise RejectedError("Mapping", f"{match[0]} names no output of its sort")
                [given[leaf]] = other.words(source)
        return WordStep(self.formula, witness, given.items())

    def reset(self, states: Sequence[int] | None = None) -> list[int]:
        nodes, inits, literals = self.circuit.nodes, self.circuit.inits, []
        for state in filter(inits.__contains__, self.circuit.states if states is None else states):
            term, value = self.words([state, inits[state]])
            if nodes[state].sort != nodes[inits[state]].sort:
                value = self.formula.terms.filled(nodes[state], value)
            literals.append(self.formula.same(term, value))
        return literals

    def transition(self, later: "WordStep", states: Sequence[int]) -> list[int]:
        moving = [*filter(self.circuit.nexts.__contains__, states)]
        values = self.words([self.circuit.nexts[state] for state in moving])
        return [*map(self.formula.same, later.words(moving), values)]

    def constraints(self) -> list[int]:
        return self.copy(self.circuit.constraints)

    def safe(self) -> list[int]:
        return [bad ^ 1 for bad in self.copy(self.circuit.bads)]
