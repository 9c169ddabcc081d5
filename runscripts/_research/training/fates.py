"""Dense labels from one run: what became of its lemmas.

A lemma was worth learning if it is in the minimised invariant, give or take a literal. Its literals
were then the right ones to keep, and those of any other lemma the ones to delete. A run that stops
at a checkpoint is judged by its last frame instead.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from random import Random
from statistics import fmean
from typing import Any, NamedTuple

from capdr.internals import (
    BaselineRanker,
    Budget,
    Cube,
    Features,
    LemmaIndex,
    Objective,
    Proof,
    ProofState,
    Ranker,
    System,
    minimize,
)
from runscripts._research.training.corpus import Sample
from runscripts._research.training.cost import run_until
from runscripts._research.training.pairwise import Pairs

_OBSERVED = 300
_PAIRS = {"cp1": 300, "cp3": 100}
_RIVALS = 10
_DIGITS = 3


class _Observation(NamedTuple):
    number: int
    lemma: Cube
    features: list[float]


class _Reservoir:
    """An even sample of a stream."""

    def __init__(self) -> None:
        self.kept: list[_Observation] = []
        self._random = Random(0)
        self._seen = 0

    def offer(self, lemma: Cube, describe: Callable[[], list[float]]) -> None:
        self._seen += 1
        place = len(self.kept) if self._seen <= _OBSERVED else self._random.randrange(self._seen)
        if place < _OBSERVED and len(lemma):
            self.kept[place : place + 1] = [_Observation(self._seen, lemma, describe())]


class _Observer:
    def __init__(self) -> None:
        self.learnt, self.pushed = _Reservoir(), _Reservoir()

    def make_ranker(self, system: System, state: ProofState, seed: int) -> Ranker:
        self._features = Features(system, state)
        return _ObservedRanker(self.note_pushes, system, state, seed)

    def record(self, event: Sequence[Any]) -> None:
        if event[0] == "lemma" and event[1] == 1:
            self.learnt.offer(Cube(event[3]), partial(self._mean_features, event[3]))

    def note_pushes(self, lemmas: list[Cube]) -> None:
        for place, lemma in enumerate(lemmas):
            self.pushed.offer(lemma, partial(self._features.push, lemma, place, len(lemmas)))

    def _mean_features(self, literals: list[int]) -> list[float]:
        rows = [self._features.deletion(literal, False) for literal in literals]
        return [*map(fmean, zip(*rows, strict=True))]


class _ObservedRanker(BaselineRanker):
    def __init__(
        self, note: Callable[[list[Cube]], None], system: System, state: ProofState, seed: int
    ) -> None:
        super().__init__(system, state, seed)
        self._note = note

    def order_pushes(self, lemmas: list[Cube]) -> Sequence[Cube]:
        self._note(lemmas)
        return super().order_pushes(lemmas)


def fate_pairs(sample: Sample, seed: int) -> Pairs:
    bench, observer = sample.bench(Objective()), _Observer()
    pdr = bench.pdr(observer.make_ranker, 0, lambda _: None, observer.record)
    answer, circuit = run_until(pdr, sample.baseline.checkpoint), bench.circuit
    if isinstance(answer, Proof):
        budget = Budget.after_search("inv-min", sample.baseline.work)
        kept = minimize(answer, "inv-min", budget.charge)
    else:
        kept = pdr.last_safe_frame()
    index = LemmaIndex(circuit.variable_count)
    for clause in kept.clauses:
        index.add(Cube([literal ^ 1 for literal in clause]), 1)

    def survived(lemma: Cube) -> bool:
        heir = index.subsuming(lemma, 1)
        return heir is not None and len(heir) + 1 >= len(lemma)

    random = Random(f"{seed} {sample.canonical}")
    learnt = _contrast(observer.learnt.kept, survived, _PAIRS["cp1"], random)
    pushed = _contrast(observer.pushed.kept, survived, _PAIRS["cp3"], random)
    return {"cp1": [[-value for value in pair] for pair in learnt], "cp3": [*pushed]}


def _contrast(
    observations: list[_Observation], survived: Callable[[Cube], bool], most: int, random: Random
) -> Iterator[list[float]]:
    """A survivor's features less those of a casualty from about the same time."""
    good = [each for each in observations if survived(each.lemma)]
    bad = [each for each in observations if not survived(each.lemma)]
    for _ in range(min(most, len(good) * len(bad))):
        winner, rivals = random.choice(good), random.choices(bad, k=_RIVALS)
        _, loser = min((abs(each.number - winner.number), each.features) for each in rivals)
        yield [round(a - b, _DIGITS) for a, b in zip(winner.features, loser, strict=True)]
