"""Checks a BTOR2 witness as Cerbtora does, with Bitwuzla."""

import re
from collections.abc import Iterator, Mapping

from bitwuzla import Bitwuzla, Kind, Option, Options, Result

from certifaiger_compat._formula import Formula
from certifaiger_compat._goals import Share, prover
from certifaiger_compat._obligations import check_obligations
from certifaiger_compat._rejection import RejectedError
from certifaiger_compat._words.congruence import congruence, useful_congruences
from certifaiger_compat._words.quantified import instances
from certifaiger_compat._words.steps import WordFormula, WordStep
from witness import WordModel
from witness.text import printable
from witness.words.model import LEAVES

_MAPPING = re.compile(r"=([0-9]{1,18})")
_MOST_SHOWN_LEAVES = 1000
_GOALS_PER_QUERY = 800  # Bitwuzla is slow to start a query, and slow on a very long disjunction.
_MOST_QUERIES = 4  # Each one takes all the facts again.
_LEAST_ABSTRACTED_BITS = 8  # Bitwuzla looks into such multipliers only where it has to.

_Outcomes = Iterator[tuple[Bitwuzla, Result]]


def check_word_witness(
    model: WordModel, witness: WordModel, share: Share, *, quantified: bool
) -> None:
    shared = _shared_leaves(model, witness)
    ours, theirs = [*shared.values()], [*shared]

    def couple(step: WordStep) -> WordStep:
        return WordStep(step.formula, model, zip(theirs, step.words(ours), strict=True))

    step = WordStep(WordFormula(), witness)
    pairs = instances(witness, set(ours)).items() if quantified else ()
    assumed = [step.formula.same(*step.words(pair)) for pair in pairs]
    prove = prover(_refute, share)
    check_obligations(prove, step, couple, theirs, ours, bool(model.justice), assumed)


def _shared_leaves(model: WordModel, witness: WordModel) -> dict[int, int]:
    """For leaves of the model, the witness's: by symbols `=ID`, or if there is none by position.

    A leaf has one symbol, so the mapping is one to one, as the strict check needs.
    """
    pairs = []
    for leaf in (*witness.inputs, *witness.states):
        symbol = witness.symbols.get(("n", leaf), "")
        if symbol.startswith("=") and symbol != "=":
            match = _MAPPING.match(symbol)
            theirs = model.ids.get(int(match[1])) if match else None
            if theirs is None or model.nodes[theirs].op not in LEAVES:
                cause = f"{printable(symbol)} names no input or state of the model"
                raise RejectedError("Mapping", cause)
            pairs.append((theirs, leaf))
    pairs = pairs or [
        *zip(model.inputs, witness.inputs, strict=False),
        *zip(model.states, witness.states, strict=False),
    ]
    if len(shared := dict(pairs)) < len(pairs):
        raise RejectedError("Mapping", "two symbols name the same signal of the model")
    if any(model.nodes[theirs].sort != witness.nodes[ours].sort for theirs, ours in pairs):
        raise RejectedError("Mapping", "a signal has another sort than the model's")
    return shared


def _refute(
    formula: Formula, facts: list[int], goals: list[int], steps: Mapping[str, WordStep]
) -> list[str] | None:
    assert isinstance(formula, WordFormula)
    if not (goals := [goal for goal in goals if not congruence(formula, goal)]):
        return None
    facts, guides = useful_congruences(formula, facts, goals)
    for solver, outcome in (_one_by_one if guides else _in_batches)(formula, facts + guides, goals):
        if outcome != Result.UNSAT:
            return _shown(solver, steps) if outcome == Result.SAT else ["Bitwuzla cannot decide it"]
    return None


def _in_batches(formula: WordFormula, facts: list[int], goals: list[int]) -> _Outcomes:
    manager, size = formula.terms.manager, max(_GOALS_PER_QUERY, -(-len(goals) // _MOST_QUERIES))
    for start in range(0, len(goals), size):
        solver = Bitwuzla(manager, _options(simplify=True))
        broken = [formula.term(goal ^ 1) for goal in goals[start : start + size]]
        any_broken = manager.mk_term(Kind.OR, [manager.mk_false(), *broken])
        solver.assert_formula(*map(formula.term, facts), any_broken)
        yield solver, solver.check_sat()


def _one_by_one(formula: WordFormula, facts: list[int], goals: list[int]) -> _Outcomes:
    """Rewriting would take apart the equalities that the congruences are about."""
    solver = Bitwuzla(formula.terms.manager, _options(simplify=False))
    solver.assert_formula(*map(formula.term, facts))
    for goal in goals:
        yield solver, solver.check_sat(formula.term(goal ^ 1))
        solver.assert_formula(formula.term(goal))


def _options(*, simplify: bool) -> Options:
    options = Options()
    options.set(Option.PRODUCE_MODELS, True)
    if not simplify:
        options.set(Option.REWRITE_LEVEL, 1)
        options.set(Option.PREPROCESS, False)
        options.set(Option.ABSTRACTION_BV_SIZE, _LEAST_ABSTRACTED_BITS)
    return options


def _shown(solver: Bitwuzla, steps: Mapping[str, WordStep]) -> list[str]:
    lines = []
    for name, step in steps.items():
        for kind, leaves in (("states", step.circuit.states), ("inputs", step.circuit.inputs)):
            if terms := step.words(leaves[:_MOST_SHOWN_LEAVES]):
                values = (" ".join(str(solver.get_value(term)).split()) for term in terms)
                lines.append(f"{name} {kind}: {' '.join(values)}")
    return lines
