"""Greedy deletion of clauses and literals. It does not claim that the result is minimal.

It counts only literals. Once an invariant is small, a checker's time goes into the model's own
logic, and preferring clauses with small cones does not shorten it.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from capdr._certify.minimize.feasible import feasible_subset
from capdr._certify.minimize.supports import Supports
from capdr._kernel import Cube, LemmaSet, TwoSteps
from capdr._system.work import Charge
from capdr._tuning import certificates as tuned


def inv_min(steps: TwoSteps, lemmas: list[Cube], charge: Charge) -> Iterator[list[Cube]]:
    yield (best := feasible_subset(steps, sorted(lemmas, key=len), charge))
    shortener = _Shortener(steps, lemmas, charge)
    while True:
        preferred = {*best}
        candidates = sorted(shortener.known, key=lambda lemma: (len(lemma), lemma not in preferred))
        found = feasible_subset(steps, candidates, charge, strengthen=shortener.shorten)
        gained_much = _size(found) < tuned.WORTH_ANOTHER_ROUND * _size(best)
        if _size(found) < _size(best) and len(found) <= len(lemmas):
            yield (best := found)
        if not gained_much or best is not found:
            break
    yield from Supports(steps, best, charge).delete_all_possible()


def _size(lemmas: Sequence[Cube]) -> int:
    return sum(map(len, lemmas))


class _Shortener:
    """Deletes literals relative to all known lemmas, most of which PDR lacked at the time."""

    def __init__(self, steps: TwoSteps, lemmas: list[Cube], charge: Charge) -> None:
        self.known = dict.fromkeys(lemmas)
        self._shortest: dict[Cube, Cube] = {}
        self._uses = Counter(literal for lemma in lemmas for literal in lemma.literals())
        self._resets, self._states = LemmaSet(steps, charge), LemmaSet(steps, charge)
        self._resets.restrict_to_reset()
        for lemma in lemmas:
            self._states.add(lemma)

    def shorten(self, lemma: Cube) -> Cube:
        if lemma not in self._shortest:
            cube = lemma
            for literal in sorted(lemma.literals(), key=self._uses.__getitem__):
                if (
                    literal in cube
                    and (part := self._guard(cube.without(literal), lemma)) is not None
                ):
                    cube = part
            if cube not in self.known:
                self.known[cube] = None
                self._states.add(cube)
            self._shortest[lemma] = self._shortest[cube] = cube
        return self._shortest[lemma]

    def _guard(self, cube: Cube, within: Cube) -> Cube | None:
        """A part of the cube that passes initiation and relative induction, if the cube does."""
        if self._resets.meets(cube):
            return None
        excluding_resets = self._resets.core(cube)
        if self._states.enters(cube, within):
            return None
        core = self._states.core(cube)
        if self._resets.meets(core):
            return Cube([*{*core.literals(), *excluding_resets.literals()}])
        return core
