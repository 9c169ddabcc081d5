"""Certifaiger's obligations for a witness circuit, as far as they concern safety.

R is reset, F transition, C the constraints and P 'no bad literal is raised'. Primes mark the
witness, K the shared latches, and s, t consecutive steps.
"""

from collections.abc import Iterable

from certifaiger_compat._formula import Formula, Step
from certifaiger_compat._liveness import check_liveness
from certifaiger_compat._mapping import Pairs, shared_signals
from certifaiger_compat._prover import prove
from certifaiger_compat._rejection import RejectedError
from witness import Circuit
from witness.order import latch_in_reset_cycle


def check_witness(model: Circuit, witness: Circuit) -> None:
    if (latch := latch_in_reset_cycle(witness)) is not None:
        raise RejectedError("Acyclic resets", f"the reset of latch l{latch} depends on itself")
    shared = shared_signals(model, witness)
    witness_k = _latch_positions(witness, (ours for ours, _ in shared))
    model_k = _latch_positions(model, (theirs for _, theirs in shared))
    formula = Formula()
    ws, wt = Step(formula, witness), Step(formula, witness)
    ms, mt = _coupled(model, ws, shared), _coupled(model, wt, shared)

    prove(
        "Reset",
        "R{K} ∧ C → R′{K} ∧ C′",
        ms.reset(model_k) + ms.constraints(),
        ws.reset(witness_k) + ws.constraints(),
        {"model": ms, "witness": ws},
    )
    prove(
        "Transition",
        "F{K} ∧ Cs ∧ Ct ∧ C′s → F′{K} ∧ C′t",
        ms.transition(mt, model_k) + ms.constraints() + mt.constraints() + ws.constraints(),
        ws.transition(wt, witness_k) + wt.constraints(),
        {"model s": ms, "model t": mt, "witness s": ws, "witness t": wt},
    )
    prove(
        "Safety",
        "C ∧ C′ ∧ P′ → P",
        ms.constraints() + ws.constraints() + ws.safe(),
        ms.safe(),
        {"model": ms, "witness": ws},
    )
    prove("Base", "R′ ∧ C′ → P′", ws.reset() + ws.constraints(), ws.safe(), {"witness": ws})
    successor = ws.successor()  # F′ holds by construction.
    prove(
        "Inductive",
        "F′ ∧ C′s ∧ C′t ∧ P′s → P′t",
        ws.constraints() + successor.constraints() + ws.safe(),
        successor.safe(),
        {"witness s": ws, "witness t": successor},
    )
    if model.justice or model.fairness or witness.justice or witness.fairness:
        check_liveness(ms, ws, _coupled(model, successor, shared), successor)


def _coupled(model: Circuit, witness_step: Step, shared: Pairs) -> Step:
    model_step = Step(witness_step.formula, model)
    copies = witness_step.copy([ours for ours, _ in shared])
    for (_, theirs), copy in zip(shared, copies, strict=True):
        model_step.bind(theirs, copy)
    return model_step


def _latch_positions(circuit: Circuit, literals: Iterable[int]) -> list[int]:
    latches = circuit.latches
    return [latches.index(literal & ~1) for literal in literals if literal & ~1 in latches]
