"""Takes a proof's own latches out again, if they only count steps.

Skipping a start-up and folding a clock add such latches. A witness that has latches needs a copy of
the model's logic, which can be a hundred times larger than its invariant. But if the latches go
through a few fixed values, "the invariant holds for one of these values" is inductive too.
"""

from dataclasses import replace
from functools import partial

from capdr._reduce.proof import Proof, added, translated
from capdr._tuning import certificates as tuned
from witness import Circuit
from witness.builder import Builder
from witness.circuit import FALSE, Clause, cone
from witness.clause_gates import conjoin_clauses


def without_phases(proof: Proof, problem: Circuit) -> Proof:
    circuit, count = proof.circuit, problem.latch_count
    latches, inputs = added(proof, problem)
    if not latches or inputs or len(proof.clauses) > tuned.MOST_CLAUSES_WITHOUT_PHASES:
        return proof
    if (
        min(cone(circuit, circuit.nexts[count:])[0], default=circuit.first_gate)
        < problem.first_gate
    ):
        return proof
    builder = Builder(problem)
    leaves = range(FALSE, 2 * problem.first_gate, 2)
    gates = range(leaves.stop, 2 * problem.variable_count, 2)
    cases: dict[tuple[int, ...], dict[Clause, None]] = {}
    values = tuple(circuit.resets[count:])
    while values not in cases:
        if len(cases) == tuned.MOST_PHASES:
            return proof
        copy = partial(builder.copy, circuit, [*leaves, *values, *gates])
        cases[values] = dict.fromkeys(translated(proof.clauses, copy))
        values = tuple(copy(circuit.nexts[count:]))
    first, *others = cases.values()
    always = dict.fromkeys(clause for clause in first if all(clause in case for case in others))
    rests = [[clause for clause in case if clause not in always] for case in cases.values()]
    some_case = builder.any_of(conjoin_clauses(builder, rest, factor=False) for rest in rests)
    return replace(
        proof,
        circuit=builder.finish(),
        clauses=[*always, (some_case,)],
        on_state=False,
        in_gates=[len(clause) for clause in dict.fromkeys(c for rest in rests for c in rest)],
    )
