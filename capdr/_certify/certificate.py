"""Carries an engine's answer back to the model, as the bytes that the checker will judge."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from capdr._certify.clause_proofs import (
    define_gates,
    literal_count,
    project,
    rename,
    restore,
    to_invariant,
)
from capdr._certify.history import add_history
from capdr._certify.minimize.apply import minimize, minimize_before_facts, minimize_whole
from capdr._certify.minimize.budget import Budget
from capdr._certify.ranking import rank
from capdr._certify.steady import add_phases
from capdr._certify.traces import restore_trace
from capdr._options import Options
from capdr._reduce.first_cycle import add_first_cycle, reset_ties
from capdr._reduce.reduction import Reduction
from capdr._search.answer import (
    Answer,
    ClauseProof,
    Counterexample,
    InductionProof,
    LivenessProof,
    RefinedAnswer,
    SteadyProof,
    WordCounterexample,
)
from certifaiger_compat import RejectedError, check_certificate
from witness import Circuit, InputError
from witness.builder import shift
from witness.circuit import Clause
from witness.export import export_witness
from witness.invariant import format_invariant
from witness.models import Model
from witness.stateless import fits, stateless
from witness.trace import format_trace
from witness.trim import trim
from witness.writer import format_aiger

if TYPE_CHECKING:  # Whatever concerns words is imported late, so that an AIGER run starts sooner.
    from capdr._reduce.words.blasting import Blasting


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
    """Precondition: with a budget, the answer is minimisable."""
    if isinstance(answer, RefinedAnswer):
        return make_certificate(answer.reduction, answer.answer, options, budget)
    model = reduction.model
    if isinstance(answer, WordCounterexample) or (
        isinstance(answer, Counterexample) and reduction.words
    ):
        return _certify_word_run(reduction, answer)
    if isinstance(answer, Counterexample):
        trace = restore_trace(reduction, answer)
        return Certificate("sat", format_trace(trace), _bits(model, len(trace.inputs)))
    if isinstance(answer, InductionProof):
        return _certify_induction(model, reduction, answer, options)
    if isinstance(answer, LivenessProof):
        return _certify_liveness(reduction, answer, options, budget)
    if isinstance(answer, SteadyProof):
        return _certify_steady(reduction, answer, options, budget)
    if budget:
        proof = minimize_whole(reduction, answer, options.minimize, budget)
    else:
        proof = restore(reduction, answer)
    if options.auxiliary == "projection":
        proof = project(proof)
    return certify_clauses(model, reduction.base, proof, options, budget, reduction.words)


def is_minimizable(answer: Answer) -> bool:
    """A shoal is an invariant only from one state on, and outside those before it."""
    if isinstance(answer, RefinedAnswer):
        return is_minimizable(answer.answer)
    if isinstance(answer, LivenessProof):
        return answer.method != "shoals"
    return isinstance(answer, ClauseProof | SteadyProof)


def objection(model: Model, certificate: Certificate) -> str | None:
    """Why the checker refuses the certificate, if it does."""
    try:
        for data in (certificate.data, certificate.invariant):
            if data is not None and check_certificate(model, data) != certificate.verdict:
                return f"it does not show {certificate.verdict}"
    except (RejectedError, InputError) as error:
        return str(error).partition("\n")[0]
    return None


def certify_clauses(
    model: Circuit,
    base: Circuit,
    proof: ClauseProof,
    options: Options,
    minimized: Budget | None,
    words: "Blasting | None" = None,
) -> Certificate:
    flagged = add_first_cycle(model)
    gates, lowered = define_gates(base, proof)
    extended = replace(flagged, lefts=gates.lefts, rights=gates.rights)
    clauses = [*rename(proof, lowered).clauses, *reset_ties(flagged)]
    invariant = None
    if options.invariant:
        invariant = format_invariant(to_invariant(base, proof), model.latch_count)
    witness = _witness(model, extended, clauses, options, minimized, words)
    return Certificate(
        "unsat", witness, literal_count(proof), len(proof.clauses), invariant, proof, minimized
    )


def _certify_word_run(
    reduction: Reduction, run: Counterexample | WordCounterexample
) -> Certificate:
    from capdr._certify.words.traces import to_words
    from witness.words.trace import format_word_trace

    words = reduction.words
    assert words
    trace = (
        to_words(words, restore_trace(reduction, run))
        if isinstance(run, Counterexample)
        else run.trace
    )
    return Certificate(
        "sat", format_word_trace(words.model, trace), _bits(words.circuit, len(trace.frames))
    )


def _bits(circuit: Circuit, steps: int) -> int:
    return steps * circuit.latch_count + (steps - 1) * circuit.input_count


def _certify_induction(
    model: Circuit, reduction: Reduction, proof: InductionProof, options: Options
) -> Certificate:
    depth = proof.depth
    if reduction.words:
        from capdr._certify.words.proofs import induction_witness

        facts = reduction.facts
        witness = induction_witness(reduction.words, facts, depth)
        return Certificate("unsat", witness, depth * sum(map(len, facts)), depth * len(facts))
    flagged = add_first_cycle(model)
    extended = replace(flagged, lefts=reduction.base.lefts, rights=reduction.base.rights)
    extended, history = add_history(extended, reduction, proof)
    clauses = [*reduction.facts, *history]
    properties = [(bad ^ 1,) for bad in extended.properties]
    witness = _witness(model, extended, clauses + _ties(flagged, extended) + properties, options)
    return Certificate("unsat", witness, sum(map(len, clauses)), len(clauses))


def _certify_steady(
    reduction: Reduction, steady: SteadyProof, options: Options, budget: Budget | None
) -> Certificate:
    if budget:
        circuit = steady.view.reduction.circuit
        smaller = minimize_before_facts(circuit, steady.proof, options.minimize, budget)
        steady = replace(steady, proof=smaller)
    timed, clauses = add_phases(reduction, steady)
    proof = ClauseProof(clauses)
    if budget:
        proof = minimize(timed, proof, options.minimize, budget.charge)
    elif steady.view.start_up and options.minimize != "none":
        # Checking every constant of the start-up takes far longer than dropping the unused ones.
        proof = minimize(timed, proof, "inv-min", Budget(work=0).charge)
    # The base has constraints in the place of reset functions, and a witness may not.
    flagged = add_first_cycle(reduction.model)
    added = timed.latch_count - flagged.latch_count
    extended = replace(
        timed,
        resets=[*shift(flagged, flagged.resets, added), *timed.resets[flagged.latch_count :]],
        constraints=shift(flagged, flagged.constraints, added),
    )
    clauses = [*proof.clauses, *_ties(flagged, extended)]
    data = _witness(reduction.model, extended, clauses, options, budget, reduction.words)
    return Certificate("unsat", data, literal_count(proof), len(proof.clauses), minimized=budget)


def _ties(flagged: Circuit, extended: Circuit) -> list[Clause]:
    """The reset ties, numbered as in a circuit with more latches."""
    added = extended.latch_count - flagged.latch_count
    return [tuple(shift(flagged, tie, added)) for tie in reset_ties(flagged)]


def _certify_liveness(
    reduction: Reduction, proof: LivenessProof, options: Options, budget: Budget | None
) -> Certificate:
    if budget:
        smaller = minimize(proof.circuit, proof.invariants[0], options.minimize, budget.charge)
        proof = replace(proof, invariants=[smaller])
    model, ranked = reduction.model, rank(reduction, proof)
    if reduction.words:
        from capdr._certify.words.proofs import clause_witness

        data = clause_witness(reduction.words, ranked.circuit, ranked.clauses, ranked.interventions)
    else:
        witness = export_witness(model, ranked.circuit, ranked.clauses)
        witness = trim(witness, model, ranked.interventions)
        data = format_aiger(witness, binary=not options.ascii_witness)
    parts = [ClauseProof(reduction.facts), *proof.invariants]
    return Certificate(
        "unsat",
        data,
        sum(map(literal_count, parts)),
        sum(len(part.clauses) for part in parts),
        minimized=budget,
    )


def _witness(
    model: Circuit,
    extended: Circuit,
    clauses: list[Clause],
    options: Options,
    minimized: Budget | None = None,
    words: "Blasting | None" = None,
) -> bytes:
    if words:
        from capdr._certify.words.proofs import clause_witness

        return clause_witness(words, extended, clauses)
    witness = export_witness(model, extended, clauses, shrink=minimized is not None)
    if minimized and not minimized.keeps_latches and fits(witness, model):
        witness = stateless(witness)
    else:
        witness = trim(witness, model)
    return format_aiger(witness, binary=not options.ascii_witness)
