"""The paper's check of a CNF invariant, in base or extension mode, under constraints.

R is reset, F transition, C the constraints and P 'no bad literal is raised'.
"""

from itertools import chain

from certifaiger_compat._formula import Formula, Step
from certifaiger_compat._goals import Share, prover
from certifaiger_compat._prover import refute
from certifaiger_compat._rejection import RejectedError
from witness import Circuit, Invariant
from witness.circuit import FALSE, TRUE
from witness.order import reset_functions


def check_invariant(model: Circuit, invariant: Invariant, share: Share = (0, 1)) -> None:
    if model.justice:
        raise RejectedError("Liveness", "an invariant says nothing about justice properties")
    _check_variables(model, invariant)
    formula, prove = Formula(), prover(refute, share)
    s = Step(formula, model)
    t = s.successor()
    # The first-cycle variable is true in a reset state and false after any step.
    first = formula.free()
    assumed = _holds(invariant, s, first) + s.constraints()
    if reset_functions(model):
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


def _check_variables(model: Circuit, invariant: Invariant) -> None:
    """A definition of a fresh variable from earlier ones is a total function, so conservative."""
    known = set(range(1, model.latch_count + bool(reset_functions(model)) + 1))
    for variable, left, right in invariant.definitions:
        if variable in known or variable < 1:
            raise RejectedError("Definitions", f"variable {variable} is not a fresh one")
        if not {abs(left), abs(right)} <= known:
            raise RejectedError("Definitions", f"variable {variable} reads one that is not earlier")
        known.add(variable)
    if strangers := set(map(abs, chain(*invariant.clauses))) - known:
        cause = f"the invariant uses variable {max(strangers)}; the model has"
        raise RejectedError("Mapping", f"{cause} {model.latch_count} latches")


def _holds(invariant: Invariant, step: Step, first_cycle: int) -> list[int]:
    formula = step.formula
    variables = dict(enumerate([*step.copy(step.circuit.latches), first_cycle], 1))

    def negation(literal: int) -> int:
        return variables[abs(literal)] ^ (literal > 0)

    for variable, left, right in invariant.definitions:
        variables[variable] = formula.equal(negation(left), negation(right)) ^ 1
    return [formula.all_of(map(negation, clause)) ^ 1 for clause in invariant.clauses]
