"""Certifaiger's obligations for justice and fairness, and one more that soundness needs.

q is the negation of a justice or fairness literal, and q′xy the witness's in step x, with its
interventions taken from step y. Q′xy says that every justice property of the witness has a true
q′xy, its own or a fairness literal's. G′ is C′ ∧ P′ in each step that is named.

An intervention enters no premise on its own. It only helps to define q′xy as a function of x and y,
and the obligations are sound for any such function. In a loop, Decrease and Closure give Q′st on
every step, Consistent makes each q′ constant, and by Covered and Liveness a literal of each of the
model's properties stays false.
"""

from itertools import chain

from certifaiger_compat._formula import Formula
from certifaiger_compat._moment import AnyStep, Moment, Prover
from witness.circuit import TRUE
from witness.models import Model

Sections = list[list[int]]
"""The q of the fairness literals, and then those of each justice property."""


def check_liveness(
    prove: Prover[AnyStep], ms: AnyStep, ws: AnyStep, mt: AnyStep, wt: AnyStep
) -> None:
    """Takes the coupled model and witness in a step s, and in the witness's successor t."""
    formula, model = ws.formula, ms.circuit
    wu, wv = wt.successor(), ws.unrelated()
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


def _good(step: Moment) -> list[int]:
    return step.constraints() + step.safe()


def _sections(step: Moment) -> Sections:
    sections = (step.circuit.fairness, *step.circuit.justice)
    return [[literal ^ 1 for literal in step.copy(section)] for section in sections]


def _shaped(sections: Sections, model: Model) -> Sections:
    """Cut or filled up to the sizes of the model's."""
    sizes = map(len, (model.fairness, *model.justice))
    filled = zip(sizes, sections + [[]] * len(model.justice), strict=False)
    return [[*section, *[TRUE] * size][:size] for size, section in filled]


def _rests(formula: Formula, sections: Sections) -> int:
    """Q."""
    fairness, *justice = sections
    return formula.all_of(formula.any_of([*fairness, *section]) for section in justice)


def _unmet(now: AnyStep, other: AnyStep) -> Sections:
    return _sections(now.intervened(other))
