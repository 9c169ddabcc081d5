"""The objective J of one PDR run, with counted work standing in for seconds."""

import math
from collections.abc import Callable
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from capdr.internals import (
    PAPER,
    RECIPES,
    Answer,
    Charge,
    Context,
    Counterexample,
    Cube,
    Folded,
    GaveUpError,
    Job,
    LemmaSet,
    MakeRanker,
    Meter,
    Objective,
    Options,
    Pdr,
    PdrSettings,
    Proof,
    RankerChoice,
    Record,
    Setup,
    Stack,
    System,
    Task,
    TwoSteps,
    limited,
    prepare,
)
from witness import Circuit, read_model

WORK_PER_SECOND = 200_000_000


class Cost(NamedTuple):
    objective: float
    work: int
    size: int
    """Without the facts of preprocessing, which no ranker can change."""
    safe: bool
    checkpoint: int | None = None
    """The frame at which the run was stopped, if it was."""


class Checkpoint(NamedTuple):
    """Stands in for the answer of a run that would take too long."""

    frame: int
    size: int
    """The literals of the last frame that excludes the bad states."""

    @staticmethod
    def of(pdr: Pdr) -> "Checkpoint":
        return Checkpoint(pdr.top, pdr.last_safe_frame().literal_count)


def run_until(pdr: Pdr, checkpoint: int | None) -> Answer | Checkpoint:
    while not (answer := pdr.step()):
        if pdr.top == checkpoint:
            return Checkpoint.of(pdr)
    return answer


class Form(Enum):
    """The search that a run stands for."""

    FOLDED = auto()
    """That of `pdr-steady` where it can fold a clock, and otherwise the next."""
    UNFOLDED = auto()
    PAPER = auto()


def _problem(model: Circuit, form: Form) -> Circuit:
    shared = prepare(model)
    stack = Setup(model, shared, Options(), RankerChoice("baseline")).stack
    if form is Form.FOLDED:
        steady = Stack(model, Job(RECIPES["pdr-steady"], 0).plan, [], [])
        for _ in steady.descend(Context(limited(math.inf)), shared):
            pass
        if any(isinstance(stage.reduced, Folded) for stage in steady.stages):
            stack = steady
    problem: Circuit = stack.problem
    return problem


class Bench:
    """One model, preprocessed once for many runs."""

    def __init__(self, path: Path, objective: Objective, form: Form = Form.FOLDED) -> None:
        self._model = read_model(path)
        self.circuit = _problem(self._model, form)
        self._settings = PAPER if form is Form.PAPER else PdrSettings()
        self._objective = objective

    def pdr(
        self, make_ranker: MakeRanker, seed: int, charge: Charge, record: Record | None = None
    ) -> Pdr:
        system = System(self.circuit)
        task = Task(self.circuit, charge, lambda: system, make_ranker, seed, record=record)
        return Pdr(self._settings, system, task)

    def cost(
        self, ranking: RankerChoice, seed: int, work_limit: float, checkpoint: int | None = None
    ) -> Cost | None:
        """With a checkpoint, the run also ends when it has opened that frame."""
        return self.measure(
            lambda charge: run_until(self.pdr(ranking.make, seed, charge), checkpoint), work_limit
        )

    def explore(self, work_limit: float) -> Cost | None:
        """The baseline's cost of the whole run, or else of its last checkpoint within the limit."""
        reached: list[Cost] = []

        def run(charge: Charge) -> Answer:
            meter = Meter(charge)
            pdr = self.pdr(RankerChoice("baseline").make, 0, meter.charge)
            while not (answer := pdr.step()):
                if pdr.top > len(reached):
                    reached.append(self._at(Checkpoint.of(pdr), meter.work))
            return answer

        return self.measure(run, work_limit) or (reached[-1] if reached else None)

    def measure(
        self, run: Callable[[Charge], Answer | Checkpoint], work_limit: float
    ) -> Cost | None:
        """None if the run exceeds the limit or its proof does not hold."""
        search, check = Meter(limited(work_limit)), Meter(limited(math.inf))
        try:
            answer = run(search.charge)
        except GaveUpError:
            return None
        if isinstance(answer, Checkpoint):
            return self._at(answer, search.work)
        if isinstance(answer, Counterexample):
            steps = len(answer.inputs)
            size = steps * self._model.latch_count + (steps - 1) * self._model.input_count
        elif isinstance(answer, Proof) and self._holds(answer, check.charge):
            size = answer.literal_count
        else:
            return None
        seconds, check_seconds = search.work / WORK_PER_SECOND, check.work / WORK_PER_SECOND
        objective = self._objective.cost(seconds, size, check_seconds)
        return Cost(objective, search.work, size, isinstance(answer, Proof))

    def _at(self, checkpoint: Checkpoint, work: int) -> Cost:
        objective = self._objective.cost(work / WORK_PER_SECOND, checkpoint.size, 0)
        return Cost(objective, work, checkpoint.size, safe=False, checkpoint=checkpoint.frame)

    def _holds(self, proof: Proof, charge: Charge) -> bool:
        """The checker's questions, put to the solver that counts its work."""
        lemmas = [Cube([literal ^ 1 for literal in clause]) for clause in proof.clauses]
        states = LemmaSet(TwoSteps(self.circuit, lemmas), charge)
        for lemma in lemmas:
            states.add(lemma)
        return not states.has_bad_state() and not any(states.enters(c, c) for c in lemmas)
