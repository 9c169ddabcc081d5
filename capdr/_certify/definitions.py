"""A proof's XOR signals: its gates that are the XOR of two signals, and not the model's own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from capdr._reduce.proof import Proof, simplified
from capdr._system.work import GaveUpError
from witness import Circuit, Invariant
from witness.builder import Builder
from witness.circuit import Clause

LITERALS_PER_DEFINITION = 3
_MAX_PROJECTED_LITERALS = 50_000_000

Definitions = Mapping[int, tuple[int, int]]


def definitions_of(proof: Proof, base: Circuit) -> Definitions:
    """Those that its clauses read, directly or through others, in ascending order."""
    circuit, found = proof.circuit, {}
    first = 2 * (circuit.first_gate + len(base.lefts))

    def operands(literal: int) -> list[int]:
        position = (literal >> 1) - circuit.first_gate
        return sorted([circuit.lefts[position], circuit.rights[position]])

    wanted = [*{literal & ~1 for literal in chain(*proof.clauses)}]
    for gate in wanted:  # The list grows meanwhile.
        if gate >= first and gate not in found:
            halves = operands(gate)
            if all(half & 1 and half > first for half in halves):
                (a, b), other = map(operands, halves)
                if other == [a ^ 1, b ^ 1]:
                    found[gate] = a, b
                    wanted += [a & ~1, b & ~1]
    return dict(sorted(found.items()))


def project(proof: Proof, definitions: Definitions) -> Proof:
    """The same invariant with no definition, which may be exponentially larger."""
    clauses = list(proof.clauses)
    for name, (left, right) in reversed([*definitions.items()]):
        expanded: dict[Clause, None] = {}
        for clause in clauses:
            if name not in clause and name ^ 1 not in clause:
                expanded[clause] = None
                continue
            rest = [literal for literal in clause if literal & ~1 != name]
            equal = name not in clause
            both = (tuple(sorted([*rest, left ^ sign, right ^ sign ^ equal])) for sign in (0, 1))
            expanded |= dict.fromkeys(simplified(both))
        clauses = list(expanded)
        if sum(map(len, clauses)) > _MAX_PROJECTED_LITERALS:
            raise GaveUpError(f"found a projection of over {_MAX_PROJECTED_LITERALS} literals")
    return replace(proof, clauses=clauses)


def to_invariant(base: Circuit, proof: Proof) -> Invariant:
    """Precondition: the proof mentions only the base's latches, and definitions over them."""
    definitions = definitions_of(proof, base)
    numbers = {name: base.latch_count + n for n, name in enumerate(definitions, 1)}

    def numbered(literals: Sequence[int]) -> tuple[int, ...]:
        variables = (numbers.get(lit & ~1) or (lit >> 1) - base.input_count for lit in literals)
        return tuple(-n if lit & 1 else n for n, lit in zip(variables, literals, strict=True))

    triples = (numbered([name, *pair]) for name, pair in definitions.items())
    return Invariant([*map(numbered, proof.clauses)], [(n, a, b) for n, a, b in triples])


def from_invariant(base: Circuit, invariant: Invariant) -> Proof:
    builder, signals = Builder(base), dict(enumerate(base.latches, 1))

    def literal(number: int) -> int:
        return signals[abs(number)] ^ (number < 0)

    for name, left, right in invariant.definitions:
        signals[name] = builder.differ(literal(left), literal(right))
    clauses = [*simplified(tuple(map(literal, clause)) for clause in invariant.clauses)]
    return Proof(builder.finish(), clauses)
