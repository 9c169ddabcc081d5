"""The obligations for a witness, which Certifaiger and Cerbtora share as far as safety goes.

R is reset, F transition, C the constraints and P 'no bad literal is raised'. Primes mark the
witness, K the shared latches, and s, t consecutive steps.
"""

from collections.abc import Callable, Sequence

from certifaiger_compat._liveness import check_liveness
from certifaiger_compat._moment import AnyStep, Prover


def check_obligations(
    prove: Prover[AnyStep],
    ws: AnyStep,
    couple: Callable[[AnyStep], AnyStep],
    model_k: Sequence[int],
    witness_k: Sequence[int],
    liveness: bool,
    instances: Sequence[int] = (),
) -> None:
    """Takes any step of the witness, and what makes the model's step from one of the witness.

    `instances` are what Safety may assume of a quantified witness in that step.
    """
    wt = ws.unrelated()
    ms, mt = couple(ws), couple(wt)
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
        [*ms.constraints(), *ws.constraints(), *ws.safe(), *instances],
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
    if liveness:
        check_liveness(prove, ms, ws, couple(successor), successor)
