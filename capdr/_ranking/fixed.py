"""The rankers that need no training."""

from collections.abc import Callable, Sequence
from random import Random

from capdr._kernel import Activity, Cube
from capdr._ranking.ranker import SHARED_WITH_PARENT, ObligationView, Ranker
from capdr._tune import T

_SHUFFLED_SHARE = T("SHUF", 0.0)
_PARENT = T("PARENT", 1)


class BaselineRanker:
    """Deletes first the literals that lemmas rarely use, and last those of a parent lemma."""

    def __init__(self, activity: Activity, seed: int) -> None:
        self._activity = activity
        self._random = Random(seed)

    def order_subcubes(self, cube: Cube, frame: int, parent: Cube | None) -> Sequence[int]:
        literals = self._activity.ascending(cube)
        if self._random.random() < _SHUFFLED_SHARE:
            self._random.shuffle(literals)
        if parent is None or not _PARENT:
            return literals
        literals.sort(key=parent.__contains__)
        return [SHARED_WITH_PARENT, *literals] if _PARENT == 2 else literals

    def obligation_priority(self, obligation: ObligationView) -> tuple[float, ...]:
        return obligation.frame, -obligation.depth, len(obligation.cube)

    def order_pushes(self, lemmas: list[Cube], frame: int) -> Sequence[Cube]:
        return sorted(lemmas, key=len)


class ShortestRanker:
    """The paper's control that looks at nothing but the number of literals."""

    def order_subcubes(self, cube: Cube, frame: int, parent: Cube | None) -> Sequence[int]:
        return cube.literals() if parent is None else [SHARED_WITH_PARENT, *cube.literals()]

    def obligation_priority(self, obligation: ObligationView) -> tuple[float, ...]:
        return len(obligation.cube), obligation.frame

    def order_pushes(self, lemmas: list[Cube], frame: int) -> Sequence[Cube]:
        return sorted(lemmas, key=len)


class RandomRanker:
    def __init__(self, seed: int) -> None:
        self._random = Random(seed)

    def order_subcubes(self, cube: Cube, frame: int, parent: Cube | None) -> Sequence[int]:
        proposals = cube.literals() + ([] if parent is None else [SHARED_WITH_PARENT])
        self._random.shuffle(proposals)
        return proposals

    def obligation_priority(self, obligation: ObligationView) -> tuple[float, ...]:
        return (self._random.random(),)

    def order_pushes(self, lemmas: list[Cube], frame: int) -> Sequence[Cube]:
        return self._random.sample(lemmas, len(lemmas))


RANKERS: dict[str, Callable[[Activity, int], Ranker]] = {
    "baseline": BaselineRanker,
    "random": lambda _activity, seed: RandomRanker(seed),
    "shortest": lambda _activity, _seed: ShortestRanker(),
}
