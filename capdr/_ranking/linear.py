"""The learned ranker, which scores in the kernel."""

from collections.abc import Sequence

from capdr._kernel import Cube, Features, ProofState, Scorer, System
from capdr._ranking.fixed import BaselineRanker
from capdr._ranking.ranker import CtgFacts, EffortFacts, ObligationView
from capdr._ranking.weights import FEATURES, Weights, rows


class LinearRanker(BaselineRanker):
    """A choice point without weights keeps the baseline's order."""

    def __init__(self, weights: Weights, system: System, state: ProofState, seed: int) -> None:
        super().__init__(system, state, seed)
        self._points = set(weights)
        self._scorer = Scorer(Features(system, state), *(rows(weights, p) for p in FEATURES))
        if "cp1" in weights:
            self.literal_order = self._scorer

    def order_subcubes(self, cube: Cube, parent: Cube | None) -> Sequence[int]:
        if "cp1" in self._points:
            return self._scorer.order_subcubes(cube, parent)
        return super().order_subcubes(cube, parent)

    def prefers_blocking(self, ctg: CtgFacts) -> bool:
        return self._scorer.score_ctg(ctg) >= 0

    def effort(self, obligation: EffortFacts) -> float:
        return self._scorer.score_effort(obligation)

    def obligation_priority(self, obligation: ObligationView) -> tuple[float, ...]:
        if "cp2" in self._points:
            return (-self._scorer.score_obligation(obligation.cube, obligation.facts()),)
        return super().obligation_priority(obligation)

    def order_pushes(self, lemmas: list[Cube]) -> Sequence[Cube]:
        if "cp3" in self._points:
            return self._scorer.order_pushes(lemmas)
        return super().order_pushes(lemmas)

    def declines_push(self, lemma: Cube, idle_frames: int) -> bool:
        return self._scorer.score_declining(lemma, idle_frames) > 0
