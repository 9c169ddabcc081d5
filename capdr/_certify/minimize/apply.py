"""Applies a method to a proof."""

from contextlib import suppress
from functools import partial

from capdr._certify.clause_proofs import define_gates, restore
from capdr._certify.minimize.budget import Budget, OutOfBudgetError, OutOfWorkError
from capdr._certify.minimize.inv_min import inv_min
from capdr._certify.minimize.msis import msis
from capdr._kernel import Cube, LemmaIndex, TwoSteps
from capdr._reduce.reduction import Reduction
from capdr._search.answer import ClauseProof, with_clauses
from capdr._system.work import SETUP_WORK_PER_VARIABLE, Charge
from witness import Circuit

METHODS = {"inv-min": inv_min, "msis": msis}
_SHARE_BEFORE_FACTS = 0.6
# The first result drops the clauses that nothing needs, each of which costs the checker more.
_GRACE_PER_CLAUSE = 20_000


def minimize_whole(
    reduction: Reduction, proof: ClauseProof, method: str, budget: Budget
) -> ClauseProof:
    """First on the reduced circuit, where queries are cheap; then with preprocessing's facts."""
    if not reduction.facts:
        return restore(reduction, minimize(reduction.circuit, proof, method, budget.charge))
    proof = restore(reduction, minimize_before_facts(reduction.circuit, proof, method, budget))
    return minimize(reduction.base, proof, method, budget.charge)


def minimize_before_facts(
    circuit: Circuit, proof: ClauseProof, method: str, budget: Budget
) -> ClauseProof:
    """Leaves a part of the budget."""
    return minimize(circuit, proof, method, partial(budget.charge, share=_SHARE_BEFORE_FACTS))


def minimize(circuit: Circuit, proof: ClauseProof, method: str, charge: Charge) -> ClauseProof:
    """The best that was found when the method ended or `charge` raised OutOfBudgetError.

    Until the first result, a limit on work stretches in proportion to the clauses.
    """
    if not proof.clauses:
        return proof
    circuit, lowered = define_gates(circuit, proof)
    raised = {lowered(literal) ^ 1: literal for clause in proof.clauses for literal in clause}
    cubes = [Cube([*{lowered(literal) ^ 1 for literal in clause}]) for clause in proof.clauses]
    lemmas = _without_subsumed(cubes, circuit.variable_count)
    grace = _GRACE_PER_CLAUSE * len(lemmas)

    def lenient_charge(work: int) -> None:
        nonlocal grace
        grace -= work
        try:
            charge(work)
        except OutOfWorkError:
            if grace < 0:
                raise

    with suppress(OutOfBudgetError):
        lenient_charge(SETUP_WORK_PER_VARIABLE * circuit.variable_count)
        for smaller in METHODS[method](TwoSteps(circuit, lemmas), lemmas, lenient_charge):
            lemmas, grace = smaller, -1
    return with_clauses(proof, (tuple(map(raised.__getitem__, cube.literals())) for cube in lemmas))


def _without_subsumed(cubes: list[Cube], variable_count: int) -> list[Cube]:
    index = LemmaIndex(variable_count)
    for cube in sorted(cubes, key=len):
        if not index.blocked_up_to(cube):
            index.add(cube, 1)
    return index.at(1)
