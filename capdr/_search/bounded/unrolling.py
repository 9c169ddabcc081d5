"""A growing run of the circuit inside a SAT solver."""

from collections.abc import Sequence
from typing import NamedTuple

from capdr._kernel import RunSolver, Unroller
from capdr._reduce.counterexample import Counterexample
from capdr._search.bounded.solvers import Cadical, Kissat, UnrollingSolver
from capdr._search.task import Task
from capdr._tuning import bounded as tuned


class Step(NamedTuple):
    constraints: list[int]
    bad: int


class Unrolling:
    def __init__(self, task: Task, *, from_reset: bool, kissat: bool = False) -> None:
        self._task = task
        self._system = task.system()
        self._unroller = unroller = Unroller(self._system, from_reset)
        self._native = task.backend == "native" and not kissat
        self._steps: list[Step] = []
        self.solver: UnrollingSolver = (
            RunSolver(unroller, task.seed, task.charge)
            if self._native
            else (Kissat if kissat else Cadical)(unroller, task.charge)
        )

    @property
    def bytes(self) -> int:
        """About how much memory it takes."""
        words = self._unroller.size + tuned.WORDS_PER_STEP * len(self._steps)
        return words * tuned.BYTES_PER_WORD["native" if self._native else "pysat"]

    def step(self, number: int) -> Step:
        if number >= len(self._steps):
            enough = self.bytes * tuned.UNROLLING_GROWTH * self._native
            while number >= len(self._steps) or self.bytes < enough:
                self._encode_step()
            self.solver.catch_up()
        return self._steps[number]

    def any_bad(self, steps: range) -> int:
        self.step(steps[-1])
        bad = self._unroller.any_of([self._steps[number].bad for number in steps])
        if len(steps) > 1:
            self.solver.catch_up()
        return bad

    def _encode_step(self) -> None:
        literal, number = self._unroller.literal, len(self._steps)
        constraints = [literal(number, each) for each in self._task.circuit.constraints]
        self._steps.append(Step(constraints, literal(number, self._system.bad)))
        self._task.charge(self._unroller.take_work())

    def require(self, literals: Sequence[int]) -> None:
        for literal in literals:
            self.solver.require(literal)

    def ask(self, last: int, assumptions: Sequence[int], conflict_limit: int) -> bool | None:
        """Whether a run up to the step `last` meets the assumptions; None at the limit."""
        self._task.charge(tuned.WORK_PER_QUERY)
        outcome = self.solver.solve(assumptions, conflict_limit)
        if self._task.record:
            self._task.record(("bound", last + 1, conflict_limit, outcome))
        return outcome

    def counterexample(self, last: int) -> Counterexample:
        first, *later = self._unroller.decode(last + 1, self.solver.model())
        end = self._task.circuit.inputs.stop
        return Counterexample(
            [literal for literal in first if literal >= end],
            [[literal for literal in first if literal < end], *later],
        )
