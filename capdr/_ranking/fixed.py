"""The rankers that need no training."""

from collections.abc import Callable, Sequence
from random import Random

from capdr._kernel import Activity, Cube
from capdr._ranking.ranker import SHARED_WITH_PARENT, ObligationView, Ranker


class BaselineRanker:
    """Tries a parent lemma; then deletes the literals that lemmas rarely use, the parent's last."""

    def __init__(self, activity: Activity) -> None:
        self._activity = activity

    def order_subcubes(self, cube: Cube, frame: int, parent: Cube | None) -> Sequence[int]:
        literals = self._activity.ascending(cube)
        if parent is None:
            return literals
        return [SHARED_WITH_PARENT, *sorted(literals, key=parent.__contains__)]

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
    "baseline": lambda activity, _seed: BaselineRanker(activity),
    "random": lambda _activity, seed: RandomRanker(seed),
    "shortest": lambda _activity, _seed: ShortestRanker(),
}
