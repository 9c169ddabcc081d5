"""Transformations of clause proofs, with their auxiliary definitions."""

from collections.abc import Callable

from capdr._reduce.reduction import Reduction
from capdr._search.answer import ClauseProof
from capdr._system.work import GaveUpError
from witness import Circuit, Invariant
from witness.builder import Builder
from witness.circuit import Clause

_LITERALS_PER_DEFINITION = 3
_MAX_PROJECTED_LITERALS = 50_000_000


def literal_count(proof: ClauseProof) -> int:
    return sum(map(len, proof.clauses)) + _LITERALS_PER_DEFINITION * len(proof.definitions)


def rename(proof: ClauseProof, renamed: Callable[[int], int]) -> ClauseProof:
    return ClauseProof(
        [tuple(map(renamed, clause)) for clause in proof.clauses],
        {renamed(name): (renamed(a), renamed(b)) for name, (a, b) in proof.definitions.items()},
    )


def restore(reduction: Reduction, proof: ClauseProof) -> ClauseProof:
    """The whole invariant, preprocessing's part included, in the terms of `reduction.base`."""
    origins, end = reduction.origins, 2 * reduction.circuit.variable_count
    shift = 2 * reduction.base.variable_count - end
    restored = rename(proof, lambda lit: origins[lit >> 1] ^ lit & 1 if lit < end else lit + shift)
    return ClauseProof([*reduction.facts, *restored.clauses], restored.definitions)


def define_gates(circuit: Circuit, proof: ClauseProof) -> tuple[Circuit, Callable[[int], int]]:
    """The circuit with a gate for each definition, and what each literal of the proof is there."""
    builder = Builder(circuit)
    gates: dict[int, int] = {}

    def lowered(literal: int) -> int:
        return gates.get(literal & ~1, literal & ~1) ^ literal & 1

    for name, (left, right) in proof.definitions.items():
        gates[name] = builder.differ(lowered(left), lowered(right))
    return builder.finish(), lowered


def project(proof: ClauseProof) -> ClauseProof:
    """The same invariant with no definition, which may be exponentially larger."""
    clauses = list(proof.clauses)
    for name, (left, right) in reversed([*proof.definitions.items()]):
        expanded: dict[Clause, None] = {}
        for clause in clauses:
            if name not in clause and name ^ 1 not in clause:
                expanded[clause] = None
                continue
            rest = {literal for literal in clause if literal & ~1 != name}
            equal = name not in clause
            for sign in (0, 1):
                literals = {*rest, left ^ sign, right ^ sign ^ equal}
                if not any(literal ^ 1 in literals for literal in literals):
                    expanded[tuple(sorted(literals))] = None
        clauses = list(expanded)
        if sum(map(len, clauses)) > _MAX_PROJECTED_LITERALS:
            raise GaveUpError(f"found a projection of over {_MAX_PROJECTED_LITERALS} literals")
    return ClauseProof(clauses)


def to_invariant(base: Circuit, proof: ClauseProof) -> Invariant:
    """Precondition: the proof mentions only latches and its own definitions."""
    numbers = {name: base.latch_count + n for n, name in enumerate(proof.definitions, 1)}

    def number(literal: int) -> int:
        variable = numbers.get(literal & ~1) or (literal >> 1) - base.input_count
        return -variable if literal & 1 else variable

    numbered = rename(proof, number)
    return Invariant(numbered.clauses, [(n, *pair) for n, pair in numbered.definitions.items()])


def from_invariant(base: Circuit, invariant: Invariant) -> ClauseProof:
    def literal(number: int) -> int:
        offset = base.input_count if abs(number) <= base.latch_count else base.variable_count
        return 2 * (abs(number) + offset) + (number < 0)

    definitions = {name: (left, right) for name, left, right in invariant.definitions}
    return rename(ClauseProof(invariant.clauses, definitions), literal)
