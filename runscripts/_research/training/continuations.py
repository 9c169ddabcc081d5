"""The paper's labels: runs that share a proof state and differ in its first proposal alone.

A fork is the checkpoint. The parent goes on with the baseline's first proposal, each child with
another, and all follow the baseline's order from then on.
"""

import os
import pickle
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeVar

from capdr.internals import (
    FEATURES,
    SHARED_WITH_PARENT,
    Answer,
    BaselineRanker,
    Charge,
    CtgFacts,
    Cube,
    Features,
    Objective,
    Pdr,
    ProofState,
    Ranker,
    System,
    die_with_parent,
)
from runscripts._research.training.corpus import Sample
from runscripts._research.training.cost import Bench, Cost

_ALTERNATIVES = 2

Proposal = TypeVar("Proposal")
Event = tuple[str, list[tuple[list[float], float | None]]]
"""A choice point, and for some proposals their features and J, which is None after a failure."""


def sample_events(sample: Sample, objective: Objective, count: int, seed: int) -> list[Event]:
    """Up to `count` events for each choice point, drawn evenly from the run."""
    bench, random = sample.bench(objective), Random(f"{seed} {sample.canonical}")
    census = _Brancher(bench, random, set())
    bench.measure(census.run, sample.work_limit)
    chosen = {
        (point, number)
        for point in FEATURES
        for number in random.sample(range(census.seen[point]), min(count, census.seen[point]))
    }
    brancher = _Brancher(bench, random, chosen)
    cost = None
    try:
        cost = bench.measure(brancher.run, sample.work_limit)
    finally:
        brancher.end_if_child(cost)
    own = cost.objective if cost else None
    return [(fork.point, [(fork.first, own), *fork.others]) for fork in brancher.forks]


@dataclass(frozen=True)
class _Fork:
    point: str
    first: list[float]
    others: list[tuple[list[float], float | None]]


class _Brancher:
    def __init__(self, bench: Bench, random: Random, chosen: set[tuple[str, int]]) -> None:
        self._bench = bench
        self._random = random
        self._chosen = chosen
        self._pipe_to_parent: int | None = None
        self.seen: Counter[str] = Counter()
        self.forks: list[_Fork] = []

    def run(self, charge: Charge) -> Answer:
        pdr = self._bench.pdr(self._make_ranker, 0, charge)
        while not (answer := self._step(pdr)):
            pass
        return answer

    def end_if_child(self, cost: Cost | None) -> None:
        if self._pipe_to_parent is not None:
            try:
                os.write(self._pipe_to_parent, pickle.dumps(cost.objective if cost else None))
            finally:
                os._exit(0)

    def reorder(
        self, point: str, ordered: Sequence[Proposal], describe: Callable[[Proposal], list[float]]
    ) -> Sequence[Proposal]:
        """Returns once in the parent, with the order as it is, and once in each child."""
        if not self._is_chosen(point, len(ordered)):
            return ordered
        first = self._branch(point, ordered, describe)
        return [ordered[first], *ordered[:first], *ordered[first + 1 :]]

    def _make_ranker(self, system: System, state: ProofState, seed: int) -> Ranker:
        self._ranker = _BranchingRanker(self, system, state, seed)
        return self._ranker

    def _step(self, pdr: Pdr) -> Answer | None:
        ready, ranker = pdr.queue.ready, self._ranker
        if self._is_chosen("cp2", len(ready)):
            tickets = sorted(ready, key=lambda ticket: ranker.obligation_priority(ready[ticket]))
            describe = ranker.features.obligation
            if first := self._branch(
                "cp2", tickets, lambda t: describe(ready[t].cube, ready[t].facts())
            ):
                return pdr.serve(ready.pop(tickets[first]))
        return pdr.step()

    def _is_chosen(self, point: str, proposals: int) -> bool:
        if proposals < 2 or self._pipe_to_parent is not None:
            return False
        self.seen[point] += 1
        return (point, self.seen[point] - 1) in self._chosen

    def _branch(
        self, point: str, ordered: Sequence[Proposal], describe: Callable[[Proposal], list[float]]
    ) -> int:
        """The position of the proposal that this process tries first."""
        fork = _Fork(point, describe(ordered[0]), [])
        for position in self._random.sample(
            range(1, len(ordered)), min(_ALTERNATIVES, len(ordered) - 1)
        ):
            reader, writer = os.pipe()
            if not (child := os.fork()):
                self._pipe_to_parent = writer
                die_with_parent()
                return position
            os.close(writer)
            with os.fdopen(reader, "rb") as pipe:
                reply = pipe.read()
            os.waitpid(child, 0)
            fork.others.append(
                (describe(ordered[position]), pickle.loads(reply) if reply else None)
            )
        self.forks.append(fork)
        return 0


class _BranchingRanker(BaselineRanker):
    def __init__(self, brancher: _Brancher, system: System, state: ProofState, seed: int) -> None:
        super().__init__(system, state, seed)
        self._reorder = brancher.reorder
        self.features = Features(system, state)

    def order_subcubes(self, cube: Cube, parent: Cube | None) -> Sequence[int]:
        def describe(proposal: int) -> list[float]:
            if parent is not None and proposal == SHARED_WITH_PARENT:
                return self.features.keeping_parent(cube, parent)
            return self.features.deletion(proposal, parent is not None and proposal in parent)

        proposals = super().order_subcubes(cube, parent)
        if parent is not None and len(parent) == len(cube):
            proposals = [each for each in proposals if each != SHARED_WITH_PARENT]
        return self._reorder("cp1", proposals, describe)

    def prefers_blocking(self, ctg: CtgFacts) -> bool:
        def describe(blocking: bool) -> list[float]:
            return [blocking * value for value in self.features.ctg(ctg)]

        return self._reorder("ctg", [True, False], describe)[0]

    def order_pushes(self, lemmas: list[Cube]) -> Sequence[Cube]:
        def describe(lemma: Cube) -> list[float]:
            return self.features.push(lemma, lemmas.index(lemma), len(lemmas))

        return self._reorder("cp3", super().order_pushes(lemmas), describe)
