"""Checks a witness circuit as Certifaiger does."""

import logging
from collections.abc import Iterable
from functools import partial

from certifaiger_compat._formula import Formula, Step
from certifaiger_compat._goals import Share, prover
from certifaiger_compat._mapping import Pairs, is_one_to_one, shared_signals
from certifaiger_compat._obligations import check_obligations
from certifaiger_compat._prover import refute
from certifaiger_compat._rejection import RejectedError
from witness import Circuit
from witness.order import latch_in_reset_cycle

_log = logging.getLogger("capdr.checker")


def check_witness(model: Circuit, witness: Circuit, share: Share, *, strict: bool) -> None:
    if (latch := latch_in_reset_cycle(witness)) is not None:
        raise RejectedError("Acyclic resets", f"the reset of latch l{latch} depends on itself")
    shared = shared_signals(model, witness)
    if not is_one_to_one(model, witness, shared):
        cause = f"{witness.name} does not map inputs and latches one to one"
        if strict:
            raise RejectedError("Mapping", f"{cause}, so it may rule out behaviours of the model")
        if not share[0]:
            _log.warning(
                "%s; like Certifaiger, the check takes that mapping on trust, although it may "
                "rule out behaviours of the model",
                cause,
            )
    witness_k = _latch_positions(witness, (ours for ours, _ in shared))
    model_k = _latch_positions(model, (theirs for _, theirs in shared))
    couple = partial(_coupled, model, shared)
    liveness = any(circuit.justice or circuit.fairness for circuit in (model, witness))
    prove, step = prover(refute, share), Step(Formula(), witness)
    check_obligations(prove, step, couple, model_k, witness_k, liveness)


def _coupled(model: Circuit, shared: Pairs, witness_step: Step) -> Step:
    model_step = Step(witness_step.formula, model)
    copies = witness_step.copy([ours for ours, _ in shared])
    for (_, theirs), copy in zip(shared, copies, strict=True):
        model_step.bind(theirs, copy)
    return model_step


def _latch_positions(circuit: Circuit, literals: Iterable[int]) -> list[int]:
    latches = circuit.latches
    return [latches.index(literal & ~1) for literal in literals if literal & ~1 in latches]
