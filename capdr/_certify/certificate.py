"""Carries an engine's answer back to the model, as the bytes that the checker will judge."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from capdr._certify.clause_proofs import (
    define_gates,
    literal_count,
    project,
    rename,
    restore,
    to_invariant,
)
from capdr._certify.history import add_history, history_latch_count
from capdr._certify.minimize.apply import minimize_whole
from capdr._certify.minimize.budget import Budget
from capdr._kernel import Playback
from capdr._options import Options
from capdr._reduce.first_cycle import add_first_cycle, reset_ties
from capdr._reduce.reduction import Reduction
from capdr._search.answer import Answer, ClauseProof, Counterexample, InductionProof
from certifaiger_compat import RejectedError, check_certificate
from witness import Circuit, InputError, Trace
from witness.builder import shift_gates
from witness.circuit import TRUE, Clause
from witness.export import export_witness
from witness.invariant import format_invariant
from witness.trace import format_trace
from witness.trim import trim
from witness.writer import format_aiger

_CACHED_LINES = 256


@dataclass(frozen=True)
class Certificate:
    """The bytes for the checker, and what the statistics say about them."""

    verdict: Literal["sat", "unsat"]
    data: bytes
    size: int
    """The paper's measure: the literals of an invariant, or the bits of a trace."""
    clauses: int | None = None
    invariant: bytes | None = None
    proof: ClauseProof | None = None
    """The whole invariant in the terms of the reduction's base, unless it needs more latches."""
    minimized: Budget | None = None
    """What was spent on minimising, if that was done."""


def make_certificate(
    reduction: Reduction, answer: Answer, options: Options, budget: Budget | None = None
) -> Certificate:
    """Given a budget, a clause proof is minimised."""
    model = reduction.model
    if isinstance(answer, Counterexample):
        trace = _restore_trace(model, reduction, answer)
        steps = len(trace.inputs)
        bits = steps * model.latch_count + (steps - 1) * model.input_count
        return Certificate("sat", format_trace(trace), bits)
    if isinstance(answer, InductionProof):
        return _certify_induction(model, reduction, answer.depth, options)
    if budget:
        proof = minimize_whole(reduction, answer, options.minimize, budget)
    else:
        proof = restore(reduction, answer)
    if options.auxiliary == "projection":
        proof = project(proof)
    return certify_clauses(model, reduction.base, proof, options, budget)


def objection(model: Circuit, certificate: Certificate) -> str | None:
    """Why the checker refuses the certificate, if it does."""
    try:
        for data in (certificate.data, certificate.invariant):
            if data is not None and check_certificate(model, data) != certificate.verdict:
                return f"it does not show {certificate.verdict}"
    except (RejectedError, InputError) as error:
        return str(error).partition("\n")[0]
    return None


def _restore_trace(model: Circuit, reduction: Reduction, run: Counterexample) -> Trace:
    def bits(signals: range, true: Iterable[int]) -> str:
        row = bytearray(b"0" * len(signals))
        for literal in true:
            if literal in signals:
                row[signals.index(literal)] = ord("1")
        return row.decode()

    @lru_cache(maxsize=_CACHED_LINES)  # Very long traces have few inputs, and repeat themselves.
    def line(step: tuple[int, ...]) -> str:
        return bits(model.inputs, reduction.restore(step))

    set_at_reset = (
        latch for latch, reset in zip(model.latches, model.resets, strict=True) if reset == TRUE
    )
    # A run that does not fail goes to the checker all the same, which alone rejects.
    last, position = Playback(reduction.circuit, run.initial, run.inputs).failure or (
        len(run.inputs),
        0,
    )
    return Trace(
        [position],
        bits(model.latches, [*set_at_reset, *reduction.restore(run.initial)]),
        [*map(line, map(tuple, run.inputs[: last + 1]))],
    )


def certify_clauses(
    model: Circuit, base: Circuit, proof: ClauseProof, options: Options, minimized: Budget | None
) -> Certificate:
    flagged = add_first_cycle(model)
    gates, lowered = define_gates(base, proof)
    extended = replace(flagged, lefts=gates.lefts, rights=gates.rights)
    clauses = [*rename(proof, lowered).clauses, *reset_ties(flagged)]
    invariant = None
    if options.invariant:
        invariant = format_invariant(to_invariant(base, proof), model.latch_count)
    witness = _witness(model, extended, clauses, options, shrink=minimized is not None)
    return Certificate(
        "unsat", witness, literal_count(proof), len(proof.clauses), invariant, proof, minimized
    )


def _certify_induction(
    model: Circuit, reduction: Reduction, depth: int, options: Options
) -> Certificate:
    flagged = add_first_cycle(model)
    added = history_latch_count(reduction.circuit, depth)
    ties = [tuple(shift_gates(flagged, added, tie)) for tie in reset_ties(flagged)]
    extended = replace(flagged, lefts=reduction.base.lefts, rights=reduction.base.rights)
    extended, history = add_history(extended, reduction, depth)
    clauses = [*reduction.facts, *history]
    properties = [(bad ^ 1,) for bad in extended.properties]
    witness = _witness(model, extended, clauses + ties + properties, options, shrink=False)
    return Certificate("unsat", witness, sum(map(len, clauses)), len(clauses))


def _witness(
    model: Circuit, extended: Circuit, clauses: list[Clause], options: Options, *, shrink: bool
) -> bytes:
    witness = trim(export_witness(model, extended, clauses, shrink=shrink), model)
    return format_aiger(witness, binary=not options.ascii_witness)
