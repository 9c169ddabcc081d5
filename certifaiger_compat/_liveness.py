"""Certifaiger's obligations for justice and fairness, and one more that soundness needs.

q is the negation of a justice or fairness literal, and q′xy the witness's in step x, with its
interventions taken from step y. Q′xy says that every justice property of the witness has a true
q′xy, its own or a fairness literal's. G′ is C′ ∧ P′ in each step that is named.
"""

from itertools import chain

from certifaiger_compat._formula import Formula, Step
from certifaiger_compat._mapping import interventions
from certifaiger_compat._prover import prove
from witness.circuit import TRUE, Circuit, cone

Sections = list[list[int]]
"""The q of the fairness literals, and then those of each justice property."""


def check_liveness(ms: Step, ws: Step, mt: Step, wt: Step) -> None:
    """Takes the coupled model and witness in a step s, and in the witness's successor t."""
    formula, model = ws.formula, ms.circuit
    wu, wv = wt.successor(), Step(formula, ws.circuit)
    st, tu = _unmet(ws, wt), _unmet(wt, wu)
    s_to_t = _good(ws) + _good(wt)
    two_steps = {"witness s": ws, "witness t": wt}
    prove(
        "Liveness",
        "Cs ∧ Ct ∧ G′ ∧ F′st → (q′st → qs), where a missing q′ is true",
        s_to_t + ms.constraints() + mt.constraints(),
        [*map(formula.implies, chain(*_shaped(st, model)), chain(*_sections(ms)))],
        {"model s": ms, **two_steps},
    )
    prove("Decrease", "G′ ∧ F′st → Q′ts", s_to_t, [_rests(formula, _unmet(wt, ws))], two_steps)
    prove(
        "Closure",
        "G′ ∧ F′st ∧ Q′su → Q′tu",
        [*s_to_t, *_good(wv), _rests(formula, _unmet(ws, wv))],
        [_rests(formula, _unmet(wt, wv))],
        {**two_steps, "witness u": wv},
    )
    resting = [*s_to_t, *_good(wu), _rests(formula, st), _rests(formula, tu)]
    prove(
        "Consistent",
        "G′ ∧ F′st ∧ F′tu ∧ Q′st ∧ Q′tu → (q′st → q′tu)",
        resting,
        [*map(formula.implies, chain(*st), chain(*tu))],
        {**two_steps, "witness u": wu},
    )
    # Certifaiger would let a literal that stands for none of the model's explain a loop.
    prove(
        "Covered",
        "G′ ∧ F′st ∧ F′tu ∧ Q′st ∧ Q′tu → each property of the model has a true q′tu",
        resting,
        [_rests(formula, _shaped(tu, model))],
        {**two_steps, "witness u": wu},
    )


def _good(step: Step) -> list[int]:
    return step.constraints() + step.safe()


def _sections(step: Step) -> Sections:
    sections = (step.circuit.fairness, *step.circuit.justice)
    return [[literal ^ 1 for literal in step.copy(section)] for section in sections]


def _shaped(sections: Sections, model: Circuit) -> Sections:
    """Cut or filled up to the sizes of the model's."""
    sizes = map(len, (model.fairness, *model.justice))
    filled = zip(sizes, sections + [[]] * len(model.justice), strict=False)
    return [[*section, *[TRUE] * size][:size] for size, section in filled]


def _rests(formula: Formula, sections: Sections) -> int:
    """Q."""
    fairness, *justice = sections
    return formula.all_of(formula.any_of([*fairness, *section]) for section in justice)


def _unmet(now: Step, other: Step) -> Sections:
    witness = now.circuit
    mixed = Step(now.formula, witness)
    if literals := [*chain(witness.fairness, *witness.justice)]:
        leaves = [2 * leaf for leaf in cone(witness, literals)[0]]
        pairs = interventions(witness)
        copies = [*now.copy(leaves), *other.copy([source for source, _ in pairs])]
        for literal, copy in zip([*leaves, *(target for _, target in pairs)], copies, strict=True):
            mixed.bind(literal, copy)
    return _sections(mixed)
