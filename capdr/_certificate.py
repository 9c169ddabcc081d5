"""Carries an engine's answer back to the model, as the bytes that the checker will judge."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from capdr._answer import Answer, ClauseProof, Counterexample, InductionProof
from capdr._engines.history import add_history, history_latch_count
from capdr._kernel import Replay
from capdr._options import Options
from capdr._preprocess.first_cycle import add_first_cycle, reset_ties
from capdr._preprocess.reduction import Reduction
from witness import Circuit, Invariant, Trace
from witness._builder import shift_gates
from witness._circuit import TRUE, Clause
from witness._export import export_witness
from witness._invariant import format_invariant
from witness._trace import format_trace
from witness._trim import trim
from witness._writer import format_aiger


@dataclass(frozen=True)
class Claim:
    verdict: Literal["sat", "unsat"]
    certificate: bytes
    size: int
    """The paper's measure: the literals of an invariant, or the bits of a trace."""
    clauses: int | None = None
    invariant: bytes | None = None


def make_claim(model: Circuit, reduction: Reduction, answer: Answer, options: Options) -> Claim:
    if isinstance(answer, Counterexample):
        trace = _restore_trace(model, reduction, answer)
        steps = len(trace.inputs)
        bits = steps * model.latch_count + (steps - 1) * model.input_count
        return Claim("sat", format_trace(trace), bits)
    return _claim_proof(model, reduction, answer, options)


def _restore_trace(model: Circuit, reduction: Reduction, run: Counterexample) -> Trace:
    def bits(signals: range, true: Iterable[int]) -> str:
        row = bytearray(b"0" * len(signals))
        for literal in true:
            if literal in signals:
                row[signals.index(literal)] = ord("1")
        return row.decode()

    set_at_reset = (
        latch for latch, reset in zip(model.latches, model.resets, strict=True) if reset == TRUE
    )
    # A run that does not fail goes to the checker all the same, which alone rejects.
    last, position = Replay(reduction.circuit, run.initial, run.inputs).failure or (
        len(run.inputs),
        0,
    )
    return Trace(
        [position],
        bits(model.latches, [*set_at_reset, *reduction.restore(run.initial)]),
        [bits(model.inputs, reduction.restore(step)) for step in run.inputs[: last + 1]],
    )


def _claim_proof(
    model: Circuit, reduction: Reduction, proof: ClauseProof | InductionProof, options: Options
) -> Claim:
    flagged = add_first_cycle(model)
    extended = replace(flagged, lefts=reduction.base.lefts, rights=reduction.base.rights)
    clauses, ties = list(reduction.facts), reset_ties(flagged)
    invariant = None
    if isinstance(proof, ClauseProof):
        clauses += map(reduction.restore, proof.clauses)
        if options.invariant:
            invariant = format_invariant(_over_latches(model, clauses), model.latch_count)
    else:
        added = history_latch_count(reduction.circuit, proof.depth)
        ties = [tuple(shift_gates(flagged, added, tie)) for tie in ties]
        extended, history = add_history(extended, reduction, proof.depth)
        clauses += history
    witness = export_witness(model, extended, clauses + ties)
    # A mapping would tie the witness to a numbering that Certifaiger cannot read.
    if model.renumbering is None:
        witness = trim(witness, model)
    certificate = format_aiger(witness, binary=not options.ascii_witness)
    return Claim("unsat", certificate, sum(map(len, clauses)), len(clauses), invariant)


def _over_latches(model: Circuit, clauses: Sequence[Clause]) -> Invariant:
    def number(literal: int) -> int:
        variable = (literal >> 1) - model.input_count
        return -variable if literal & 1 else variable

    return Invariant([tuple(map(number, clause)) for clause in clauses])
