"""The rankers that need no training."""

from collections.abc import Sequence
from random import Random

from capdr._kernel import Cube, LiteralOrder, ProofState, System
from capdr._ranking.ranker import (
    SHARED_WITH_PARENT,
    CtgFacts,
    EffortFacts,
    MakeRanker,
    ObligationView,
    Pairing,
)


class BaselineRanker:
    """Tries a parent lemma; then deletes the literals that lemmas rarely use, the parent's last."""

    def __init__(self, _system: System, state: ProofState, _seed: int) -> None:
        self.literal_order: LiteralOrder = state

    def order_subcubes(self, cube: Cube, parent: Cube | None) -> Sequence[int]:
        literals = self.literal_order.for_deletion(cube)
        if parent is None:
            return literals
        return [SHARED_WITH_PARENT, *sorted(literals, key=parent.__contains__)]

    def prefers_blocking(self, ctg: CtgFacts) -> bool:
        return True

    def effort(self, obligation: EffortFacts) -> float:
        return 0

    def obligation_priority(self, obligation: ObligationView) -> tuple[float, ...]:
        return obligation.frame, -obligation.depth, len(obligation.cube)

    def order_pushes(self, lemmas: list[Cube]) -> Sequence[Cube]:
        return sorted(lemmas, key=len)

    def declines_push(self, lemma: Cube, idle_frames: int) -> bool:
        return False

    def order_pairings(self, pairings: list[Pairing]) -> Sequence[Pairing]:
        return sorted(pairings, key=lambda pairing: (not pairing.defined, -pairing.successes))


class ShortestRanker(BaselineRanker):
    """The paper's control that looks at nothing but the number of literals."""

    def order_subcubes(self, cube: Cube, parent: Cube | None) -> Sequence[int]:
        return cube.literals() if parent is None else [SHARED_WITH_PARENT, *cube.literals()]

    def obligation_priority(self, obligation: ObligationView) -> tuple[float, ...]:
        return len(obligation.cube), obligation.frame


class RandomRanker:
    def __init__(self, _system: System, state: ProofState, seed: int) -> None:
        self.literal_order = state
        self._random = Random(seed)

    def order_subcubes(self, cube: Cube, parent: Cube | None) -> Sequence[int]:
        proposals = cube.literals() + ([] if parent is None else [SHARED_WITH_PARENT])
        self._random.shuffle(proposals)
        return proposals

    def prefers_blocking(self, ctg: CtgFacts) -> bool:
        return self._random.choice([False, True])

    def effort(self, obligation: EffortFacts) -> float:
        return self._random.randint(-2, 1)

    def obligation_priority(self, obligation: ObligationView) -> tuple[float, ...]:
        return (self._random.random(),)

    def order_pushes(self, lemmas: list[Cube]) -> Sequence[Cube]:
        return self._random.sample(lemmas, len(lemmas))

    def declines_push(self, lemma: Cube, idle_frames: int) -> bool:
        return False

    def order_pairings(self, pairings: list[Pairing]) -> Sequence[Pairing]:
        return self._random.sample(pairings, len(pairings))


FIXED_RANKERS: dict[str, MakeRanker] = {
    "baseline": BaselineRanker,
    "random": RandomRanker,
    "shortest": ShortestRanker,
}
