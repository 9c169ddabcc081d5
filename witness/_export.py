"""Turns a proof into a witness circuit."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from pathlib import PurePath

from witness._builder import Builder
from witness._circuit import Circuit, Clause
from witness._input import printable


def export_witness(model: Circuit, extended: Circuit, clauses: Sequence[Clause]) -> Circuit:
    """A witness whose one bad literal says that one of the clauses fails.

    `extended` is the model, perhaps with more latches and gates, and the clauses are over its
    literals. They must imply the properties, which the checker then need not prove inductive.
    Signals map by position: the model's names are left out, because Certifaiger would read some of
    them as a mapping.
    """
    builder = Builder(extended)
    # Frequent literals come first, so that clauses share long prefixes.
    counts = Counter(chain.from_iterable(clauses))
    rank = {literal: place for place, (literal, _) in enumerate(counts.most_common())}
    lemmas = {builder.any_of(sorted(clause, key=rank.__getitem__)): None for clause in clauses}
    good = builder.all_of(lemmas)
    gates = builder.finish()
    return Circuit(
        input_count=extended.input_count,
        nexts=extended.nexts,
        resets=extended.resets,
        lefts=gates.lefts,
        rights=gates.rights,
        bads=[good ^ 1],
        constraints=extended.constraints,
        comments=[_witness_comment(model)],
    )


def _witness_comment(model: Circuit) -> str:
    section = "b" if model.bads else "o"
    properties = [f"{section}{position}" for position in range(len(model.properties))]
    name = printable(PurePath(model.name).name)
    return " ".join(["WITNESS", *properties, name, model.sha256]).rstrip()
