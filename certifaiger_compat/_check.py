"""The checker's one entry: bytes in, acceptance or rejection out."""

import logging
from collections.abc import Sequence
from typing import Literal

from certifaiger_compat._goals import Share
from certifaiger_compat._invariant import check_invariant
from certifaiger_compat._mapping import interventions
from certifaiger_compat._rejection import RejectedError
from certifaiger_compat._trace import check_trace
from certifaiger_compat._witness import check_witness
from witness import Circuit, Invariant, Trace, WordModel
from witness.certificate import parse_certificate

_log = logging.getLogger("capdr.checker")


def check_certificate(
    model: Circuit | WordModel,
    data: bytes,
    name: str = "certificate",
    *,
    strict: bool = False,
    share: tuple[int, int] = (0, 1),
    histories: Sequence[int] = (),
) -> Literal["sat", "unsat"]:
    """Returns the verdict that a witness circuit, DIMACS invariant or trace proves.

    Raises RejectedError if it proves nothing, and InputError if it is malformed. Logs a warning
    if it is right, but spelt so that the reference tools refuse it.

    Certifaiger takes a witness's mapping on trust. With `strict`, a mapping that could rule out a
    behaviour of the model is rejected.

    `share=(i, n)` does only the i-th of n parts of the work, counted from 0, so that n processes
    can divide it. The verdict then stands only once all n calls have returned. Share 0 simulates
    the whole of a trace, and logs the warnings.

    `histories` only saves time on an AIGER trace. It guesses the values of each latch, as a number
    with one bit for each step, the first step highest. A wrong guess is ignored.
    """
    if not 0 <= share[0] < share[1]:
        raise ValueError(f"share must be (i, n) with 0 <= i < n, not {share}")
    verdict, tool, quirk = _judge(model, data, name, share, histories, strict=strict)
    if quirk and not share[0]:
        _log.warning("%s is right, but %s cannot read it: %s", name, tool, quirk)
    return verdict


def _judge(
    model: Circuit | WordModel,
    data: bytes,
    name: str,
    share: Share,
    histories: Sequence[int],
    *,
    strict: bool,
) -> tuple[Literal["sat", "unsat"], str, str | None]:
    """The verdict, its reference tool, and what that tool could not read."""
    if isinstance(model, WordModel):
        from certifaiger_compat._words.check import check_words  # An AIGER run never needs it.

        verdict, quirk = check_words(model, data, name, share)
        return verdict, "btorsim" if verdict == "sat" else "Cerbtora", quirk
    match parse_certificate(data, name):
        case Trace() as trace:
            if not share[0]:
                check_trace(model, trace, histories)
            return "sat", "aigsim", trace.quirk
        case Invariant() as invariant:
            check_invariant(model, invariant, share)
            return "unsat", "Certifaiger", None
        case witness:
            check_witness(model, witness, share, strict=strict)
            return "unsat", "Certifaiger", witness.quirk or _faulty_intervention(witness)


def _faulty_intervention(witness: Circuit) -> str | None:
    """Without liveness, no obligation reads them, but Certifaiger stumbles all the same."""
    try:
        interventions(witness)
    except RejectedError as error:
        return f"an INTERVENTION comment, or a name with '<', is faulty ({error})"
    return None
