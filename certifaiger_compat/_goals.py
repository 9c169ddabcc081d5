"""Splits an obligation into small goals, and deals them out among the shares of a check."""

from collections.abc import Callable, Mapping
from itertools import compress, cycle

from certifaiger_compat._formula import Formula
from certifaiger_compat._moment import AnyStep, Prover
from certifaiger_compat._rejection import RejectedError

Share = tuple[int, int]
"""This share's number, from 0, and how many there are."""

Refuter = Callable[[Formula, list[int], list[int], Mapping[str, AnyStep]], list[str] | None]
"""Shows the steps where the facts hold and a goal fails. None means that there are none."""


def prover(refute: Refuter[AnyStep], share: Share) -> Prover[AnyStep]:
    """What it returns raises RejectedError unless the premises imply this share of the goals."""
    turns = cycle(number == share[0] for number in range(share[1]))

    def prove(
        obligation: str,
        statement: str,
        premises: list[int],
        goals: list[int],
        steps: Mapping[str, AnyStep],
    ) -> None:
        formula = next(iter(steps.values())).formula
        facts, goals = _split(formula, premises, goals)
        size = len(formula)
        if goals := [*compress(goals, turns)]:
            if (state := refute(formula, facts, goals, steps)) is not None:
                raise RejectedError(obligation, statement, state)
            # Else the shares might number later goals differently, and all skip the same one.
            assert len(formula) == size

    return prove


def _split(formula: Formula, premises: list[int], goals: list[int]) -> tuple[list[int], list[int]]:
    """The conjuncts of the premises, and those of the goals that need a solver."""
    given = set(premises)
    if not (goals := [goal for goal in goals if goal not in given]):
        return [], []
    given.update(facts := formula.conjuncts(premises))
    # A clause with a given literal needs none of its logic encoded, as in a history at reset.
    return facts, [
        goal
        for goal in formula.conjuncts(goals)
        if goal not in given
        and given.isdisjoint(part ^ 1 for part in formula.conjuncts([goal ^ 1]))
    ]
