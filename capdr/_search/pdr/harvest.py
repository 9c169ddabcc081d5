"""Finds the lemmas that hold in all reachable states, and so outlast the job that learnt them."""

from collections.abc import Sequence

from capdr._kernel import Cube, LemmaSet, System, TwoSteps
from capdr._system.work import SETUP_WORK_PER_VARIABLE, Charge


def inductive_part(
    system: System, lemmas: list[Cube], facts: Sequence[Cube], charge: Charge
) -> list[Cube]:
    """The largest subset that is inductive beside the facts. Precondition: all hold at reset."""
    if not lemmas:
        return []
    charge(SETUP_WORK_PER_VARIABLE * system.variable_count)
    steps = TwoSteps.of_system(system, 0)
    while True:
        states = LemmaSet(steps, charge)
        for cube in (*facts, *lemmas):
            states.add(cube)
        kept = [cube for cube in lemmas if not states.enters(cube, cube)]
        if len(kept) == len(lemmas):
            return kept
        lemmas = kept
