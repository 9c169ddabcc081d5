"""Moves the top frame's lemmas on without queries, while what their proofs used moves with them.

Deep in a run, thousands of lemmas follow each new frame and a handful stay behind. Proving them all
again would take nearly all the time. So their pushes go to a solver that notes which groups of
lemmas each proof used, and a lemma needs no query until one of those groups loses a member. Unlike
an infinite frame, this also serves lemmas that fail much later.
"""

from collections.abc import Sequence
from itertools import count

from capdr._kernel import Cube, LemmaIndex, LemmaSet, System, TwoSteps
from capdr._system.work import SETUP_WORK_PER_VARIABLE, Charge
from capdr._tuning import pdr as tuned


class Convoy:
    def __init__(
        self, system: System, lemmas: LemmaIndex, facts: Sequence[Cube], charge: Charge
    ) -> None:
        self._system = system
        self._lemmas = lemmas
        self._facts = facts
        self._charge = charge
        self._steps: TwoSteps | None = None
        self._proofs: _Proofs | None = None
        self._calm = False

    def movers(self, frame: int) -> set[Cube] | None:
        """The lemmas that hold in the next frame too, or None if this way would not pay.

        Precondition: no lemma is above the frame.
        """
        if not self._calm:
            return None
        if not self._steps:
            self._charge(SETUP_WORK_PER_VARIABLE * self._system.variable_count)
            self._steps = TwoSteps.of_system(self._system, tuned.SELECTORS)
        cubes = self._lemmas.at(frame)
        self._charge(tuned.WORK_PER_LEMMA_IN_CONVOY * len(cubes))
        if not (self._proofs and self._proofs.regroup(cubes)):
            self._proofs = _Proofs(LemmaSet(self._steps, self._charge))
            self._proofs.regroup(cubes)
        self._proofs.grant(self._facts)
        return {cube for cube in cubes if self._proofs.holds_next(cube)}

    def note_round(self, top: int) -> None:
        moved, stragglers = self._lemmas.count(top), self._lemmas.count(top - 1)
        self._calm = (
            moved >= tuned.FEWEST_LEMMAS_IN_CONVOY and stragglers <= tuned.MOST_STRAGGLERS * moved
        )


class _Proofs:
    """Lemmas in groups, and for each lemma the groups that its consecution rests on."""

    def __init__(self, states: LemmaSet) -> None:
        self._states = states
        self._granted = 0
        self._numbers = count()
        self._groups: dict[int, Sequence[Cube]] = {}
        self._supports: dict[Cube, Sequence[int]] = {}

    def regroup(self, cubes: Sequence[Cube]) -> bool:
        """Makes the groups hold just these lemmas. Returns False if they have grown too many."""
        present = {*cubes}
        self._groups = {n: group for n, group in self._groups.items() if present.issuperset(group)}
        intact = {*self._groups}
        self._supports = {
            cube: used
            for cube, used in self._supports.items()
            if cube in present and intact.issuperset(used)
        }
        grouped = {cube for group in self._groups.values() for cube in group}
        loose = [cube for cube in cubes if cube not in grouped]
        size = 1 + len(cubes) // tuned.GROUPS
        for start in range(0, len(loose), size):
            if (number := next(self._numbers)) == tuned.SELECTORS or len(
                self._groups
            ) == tuned.MOST_GROUPS:
                return False
            self._groups[number] = group = loose[start : start + size]
            for cube in group:
                self._states.add_selectable(cube, number)
        self._states.select([*self._groups])
        return True

    def grant(self, facts: Sequence[Cube]) -> None:
        """Precondition: they begin with those of the last call."""
        for cube in facts[self._granted :]:
            self._states.add(cube)
        self._granted = len(facts)

    def holds_next(self, cube: Cube) -> bool:
        if cube not in self._supports:
            if self._states.enters(cube, cube):
                return False
            self._supports[cube] = self._states.used()
        return True
