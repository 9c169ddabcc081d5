"""The checker's one entry: bytes in, acceptance or rejection out."""

from typing import Literal

from certifaiger_compat._invariant import check_invariant
from certifaiger_compat._trace import check_trace
from certifaiger_compat._witness import check_witness
from witness import Circuit, Invariant, Trace
from witness.certificate import parse_certificate


def check_certificate(
    model: Circuit, data: bytes, name: str = "certificate"
) -> Literal["sat", "unsat"]:
    """Returns the verdict that a witness circuit, DIMACS invariant or trace proves.

    Raises RejectedError if it proves nothing, and InputError if it is malformed.
    """
    match parse_certificate(data, name):
        case Trace() as trace:
            check_trace(model, trace)
            return "sat"
        case Invariant() as invariant:
            check_invariant(model, invariant)
            return "unsat"
        case witness:
            check_witness(model, witness)
            return "unsat"
