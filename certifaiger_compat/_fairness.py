"""What remains of Certifaiger's liveness obligations where there is fairness and no justice.

They have no bearing on safety, but a witness that fails them costs the answer. q is the negation of
a fairness literal, and q′xy the witness's in step x, with its interventions taken from step y.
"""

from certifaiger_compat._formula import Step
from certifaiger_compat._mapping import interventions
from certifaiger_compat._prover import prove
from witness.circuit import TRUE, cone


def check_fairness(ms: Step, ws: Step, mt: Step, wt: Step) -> None:
    """Takes the coupled model and witness in the steps s and t."""
    formula, witness = ws.formula, ws.circuit
    every_latch = range(witness.latch_count)
    s_to_t = _good(ws) + _good(wt) + ws.transition(wt, every_latch)
    theirs = [literal ^ 1 for literal in ms.copy(ms.circuit.fairness)]
    ours = _unfair(ws, wt)
    prove(
        "Liveness",
        "Cs ∧ Ct ∧ C′s ∧ C′t ∧ P′s ∧ P′t ∧ F′ → (q′st → qs), where a missing q′ is true",
        s_to_t + ms.constraints() + mt.constraints(),
        [*map(formula.implies, ours + [TRUE] * len(theirs), theirs)],
        {"model s": ms, "witness s": ws, "witness t": wt},
    )
    wu = wt.successor()
    prove(
        "Consistent",
        "C′ ∧ P′ in s, t and u ∧ F′st ∧ F′tu → (q′st → q′tu)",
        s_to_t + _good(wu),
        [*map(formula.implies, ours, _unfair(wt, wu))],
        {"witness s": ws, "witness t": wt, "witness u": wu},
    )


def _good(step: Step) -> list[int]:
    return step.constraints() + step.safe()


def _unfair(now: Step, other: Step) -> list[int]:
    witness = now.circuit
    if not witness.fairness:
        return []
    mixed = Step(now.formula, witness)
    leaves = [2 * leaf for leaf in cone(witness, witness.fairness)[0]]
    for leaf, copy in zip(leaves, now.copy(leaves), strict=True):
        mixed.bind(leaf, copy)
    pairs = interventions(witness)
    for (_, literal), copy in zip(pairs, other.copy([pair[0] for pair in pairs]), strict=True):
        mixed.bind(literal, copy)
    return [literal ^ 1 for literal in mixed.copy(witness.fairness)]
