"""Turns a proof into a witness circuit."""

from collections.abc import Sequence
from pathlib import PurePath

from witness.builder import Builder
from witness.circuit import TRUE, Circuit, Clause
from witness.clause_gates import conjoin_clauses
from witness.text import printable

_GATES_PER_LITERAL = 5  # In a circuit with more, factoring saves little and slows Kissat down.


def export_witness(
    model: Circuit, extended: Circuit, clauses: Sequence[Clause], *, shrink: bool = False
) -> Circuit:
    """A witness whose one bad literal says that one of the clauses fails.

    `extended` is the model, perhaps with more latches and gates, and the clauses are over its
    literals. They must imply the properties, which the checker then need not prove inductive.
    Signals map by position: the model's names are left out, because Certifaiger would read some of
    them as a mapping. With justice properties, `extended` has the ranking in their place.
    """
    builder = Builder(extended)
    dominant = _GATES_PER_LITERAL * sum(map(len, clauses)) >= len(extended.lefts)
    good = conjoin_clauses(builder, clauses, factor=shrink and dominant)
    gates = builder.finish()
    return Circuit(
        input_count=extended.input_count,
        nexts=extended.nexts,
        resets=extended.resets,
        lefts=gates.lefts,
        rights=gates.rights,
        bads=[good ^ 1],
        constraints=extended.constraints,
        justice=extended.justice,
        # Certifaiger wants one for each of the model's. TRUE claims nothing about them.
        fairness=extended.fairness if model.justice else [TRUE] * len(model.fairness),
        comments=[_witness_comment(model)],
    )


def _witness_comment(model: Circuit) -> str:
    section = "b" if model.bads else "o"
    properties = [f"{section}{position}" for position in range(len(model.properties))]
    properties += [f"j{position}" for position in range(len(model.justice))]
    name = printable(PurePath(model.name).name)
    return " ".join(["WITNESS", *properties, name, model.sha256]).rstrip()
