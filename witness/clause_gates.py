"""Builds the conjunction of clauses from few gates."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain

from witness.builder import Builder
from witness.circuit import FALSE, Clause

_MAX_GROUP = 32  # Our checker asks one query for each group. This also bounds the recursion.


def conjoin_clauses(builder: Builder, clauses: Sequence[Clause], *, factor: bool) -> int:
    """Factoring writes (x or A) and (x or B) as x or (A and B)."""
    frequent_first = [literal for literal, _ in Counter(chain.from_iterable(clauses)).most_common()]
    rank = {literal: place for place, literal in enumerate(frequent_first)}

    def any_of(ranks: Iterable[int]) -> int:
        """In one order, so that clauses share long prefixes."""
        return builder.any_of(frequent_first[place] for place in sorted(ranks))

    def all_of(group: list[frozenset[int]]) -> int:
        if not all(group):
            return FALSE
        counts = Counter(chain.from_iterable(group))
        by_literal = defaultdict(list)
        for clause in group:
            by_literal[min(clause, key=lambda place: (-counts[place], place))].append(clause)
        return builder.all_of(
            factored(sharing[start : start + _MAX_GROUP])
            for sharing in by_literal.values()
            for start in range(0, len(sharing), _MAX_GROUP)
        )

    def factored(group: list[frozenset[int]]) -> int:
        common = frozenset.intersection(*group)
        rest = all_of([clause - common for clause in group])
        return builder.any_of([any_of(common), rest])

    # Checkers are faster when similar clauses are neighbours.
    ranked = sorted({frozenset(map(rank.__getitem__, clause)) for clause in clauses}, key=sorted)
    return all_of(ranked) if factor else builder.all_of(map(any_of, ranked))
