"""The checker's one entry: bytes in, acceptance or rejection out."""

import logging
from typing import Literal

from certifaiger_compat._invariant import check_invariant
from certifaiger_compat._mapping import interventions
from certifaiger_compat._rejection import RejectedError
from certifaiger_compat._trace import check_trace
from certifaiger_compat._witness import check_witness
from witness import Circuit, Invariant, Trace, WordModel
from witness.certificate import parse_certificate

_log = logging.getLogger("capdr.checker")


def check_certificate(
    model: Circuit | WordModel, data: bytes, name: str = "certificate"
) -> Literal["sat", "unsat"]:
    """Returns the verdict that a witness circuit, DIMACS invariant or trace proves.

    Raises RejectedError if it proves nothing, and InputError if it is malformed. Logs a warning
    if it is right, but spelt so that the reference tools refuse it.
    """
    if isinstance(model, WordModel):
        from certifaiger_compat._words.check import check_words  # An AIGER run never needs it.

        verdict, quirk = check_words(model, data, name)
        _warn(name, "btorsim" if verdict == "sat" else "Cerbtora", quirk)
        return verdict
    match parse_certificate(data, name):
        case Trace() as trace:
            check_trace(model, trace)
            _warn(name, "aigsim", trace.quirk)
            return "sat"
        case Invariant() as invariant:
            check_invariant(model, invariant)
            return "unsat"
        case witness:
            check_witness(model, witness)
            _warn(name, "Certifaiger", witness.quirk or _faulty_intervention(witness))
            return "unsat"


def _faulty_intervention(witness: Circuit) -> str | None:
    """Without liveness, no obligation reads them, but Certifaiger stumbles all the same."""
    try:
        interventions(witness)
    except RejectedError as error:
        return f"an INTERVENTION comment, or a name with '<', is faulty ({error})"
    return None


def _warn(name: str, tool: str, quirk: str | None) -> None:
    if quirk:
        _log.warning("%s is right, but %s cannot read it: %s", name, tool, quirk)
