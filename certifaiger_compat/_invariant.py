"""The paper's base-mode check of a CNF invariant, under constraints.

R is reset, F transition, C the constraints and P 'no bad literal is raised'.
"""

from functools import reduce

from certifaiger_compat._formula import Formula, Step
from certifaiger_compat._prover import prove
from certifaiger_compat._rejection import RejectedError
from witness import Circuit, Invariant
from witness._circuit import FALSE, TRUE
from witness._order import reset_functions


def check_invariant(model: Circuit, invariant: Invariant) -> None:
    highest = max((abs(literal) for clause in invariant.clauses for literal in clause), default=0)
    if highest > model.latch_count + bool(reset_functions(model)):
        cause = f"the invariant uses variable {highest}; the model has {model.latch_count} latches"
        raise RejectedError("Mapping", cause)
    formula = Formula()
    s = Step(formula, model)
    t = s.successor()
    # The first-cycle variable is true in a reset state and false after any step.
    (first,) = formula.free(1)
    assumed = _holds(invariant, s, first) + s.constraints()
    if highest > model.latch_count:
        assumed += [formula.implies(first, reset) for reset in s.reset()]

    prove(
        "Initiation",
        "R ∧ C → Inv",
        s.reset() + s.constraints(),
        _holds(invariant, s, TRUE),
        {"state": s},
    )
    prove(
        "Consecution",
        "Inv(s) ∧ Cs ∧ F ∧ Ct → Inv(t)",
        assumed + t.constraints(),
        _holds(invariant, t, FALSE),
        {"s": s, "t": t},
    )
    prove("Safety", "Inv ∧ C → P", assumed, s.safe(), {"state": s})


def _holds(invariant: Invariant, step: Step, first_cycle: int) -> list[int]:
    variables = [*step.copy(step.circuit.latches), first_cycle]
    negations = (
        (variables[abs(literal) - 1] ^ (literal > 0) for literal in clause)
        for clause in invariant.clauses
    )
    return [reduce(step.formula.conjoin, cube, TRUE) ^ 1 for cube in negations]
