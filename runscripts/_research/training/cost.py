"""The objective J of one PDR run, with counted work standing in for seconds."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from capdr.internals import (
    PDR,
    Answer,
    Charge,
    ClauseProof,
    Counterexample,
    Cube,
    GaveUpError,
    LemmaSet,
    MakeRanker,
    Meter,
    Objective,
    Options,
    RankerChoice,
    Setup,
    Task,
    TwoSteps,
    limited,
    literal_count,
    reduce_model,
    restore,
)
from witness import read_model

WORK_PER_SECOND = 200_000_000


class Cost(NamedTuple):
    objective: float
    work: int
    size: int
    safe: bool


class Bench:
    """One model, preprocessed once for many runs."""

    def __init__(self, path: Path, objective: Objective) -> None:
        self._model = read_model(path)
        self._reduction = reduce_model(self._model)
        self._objective = objective

    def task(self, make_ranker: MakeRanker, seed: int, charge: Charge) -> Task:
        setup = Setup(self._reduction, Options(seed=seed), RankerChoice("baseline"))
        return replace(setup.task(charge), make_ranker=make_ranker)

    def cost(self, ranking: RankerChoice, seed: int, work_limit: float) -> Cost | None:
        return self.measure(
            lambda charge: PDR.run(self.task(ranking.make, seed, charge)), work_limit
        )

    def measure(self, run: Callable[[Charge], Answer], work_limit: float) -> Cost | None:
        """None if the run exceeds the limit or its proof does not hold."""
        search, check = Meter(limited(work_limit)), Meter(limited(math.inf))
        try:
            answer = run(search.charge)
        except GaveUpError:
            return None
        if isinstance(answer, Counterexample):
            steps = len(answer.inputs)
            size = steps * self._model.latch_count + (steps - 1) * self._model.input_count
        elif isinstance(answer, ClauseProof) and self._holds(answer, check.charge):
            size = literal_count(restore(self._reduction, answer))
        else:
            return None
        seconds, check_seconds = search.work / WORK_PER_SECOND, check.work / WORK_PER_SECOND
        objective = self._objective.cost(seconds, size, check_seconds)
        return Cost(objective, search.work, size, isinstance(answer, ClauseProof))

    def _holds(self, proof: ClauseProof, charge: Charge) -> bool:
        """The checker's questions, put to the solver that counts its work."""
        lemmas = [Cube([literal ^ 1 for literal in clause]) for clause in proof.clauses]
        states = LemmaSet(TwoSteps(self._reduction.circuit, lemmas), charge)
        for lemma in lemmas:
            states.add(lemma)
        return not states.has_bad_state() and not any(states.enters(c, c) for c in lemmas)
