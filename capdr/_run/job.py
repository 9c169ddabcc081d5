"""A job is a recipe with a seed. Running it gives an answer that all its steps have accepted."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

from capdr._kernel import System
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.facts import Batch, Place
from capdr._reduce.stack import Stack, Use, uses
from capdr._reduce.step import Context, Keep, Refinement
from capdr._reduce.words.answers import WordCounterexample
from capdr._run.setup import Setup
from capdr._search.recipe import Recipe
from capdr._search.task import Answer, Legacy, Task, Trade
from capdr._system.work import Charge, Record
from capdr._tuning import queue as tuned
from witness import Circuit, WordModel
from witness.circuit import Clause


@dataclass(frozen=True)
class Job:
    recipe: Recipe
    seed: int
    levels: Sequence[int] = (0,)
    """For each level that the run has reached, the number of batches of facts at its start."""

    @cached_property
    def plan(self) -> list[Use]:
        return uses(self.recipe.steps, self.levels)


@dataclass
class Status:
    work: int = 0
    promise: float = 1.0
    depth: int = 0
    lemmas: int = 0
    advances: int = 0
    """How often it has got further."""
    safe_steps: int = 0
    """In this many steps of the model, nothing can fail."""


class Line:
    """A job's connection to the rest of the run. This one serves a job that runs alone."""

    record: Record | None = None
    trade: Trade | None = None
    publish: Callable[[Batch | None], None] | None = None

    def __init__(self, onward: Charge) -> None:
        self._onward = onward
        self.status = Status()
        self.news: list[Batch] = []
        """Facts that have arrived, and that the job has not taken yet."""

    def charge(self, work: int) -> None:
        self.status.work += work
        self._onward(work)

    def take_facts(self) -> list[Batch]:
        batches, self.news = self.news, []
        if batches and self.record:
            self.record(("facts", batches))
        return batches


def run_job(job: Job, setup: Setup, line: Line) -> tuple[Stack, Answer]:
    """A run is one of the model, and a proof one of the stack's last problem."""
    return _Runner(job, setup, line).run()


class _Runner:
    def __init__(self, job: Job, setup: Setup, line: Line) -> None:
        self._job, self._setup, self._line = job, setup, line
        self._stack = Stack(setup.model, job.plan, [*setup.facts, *line.take_facts()], [])
        self._context = Context(line.charge, seed=job.seed, record=line.record)
        self._legacy = Legacy()
        self._promise_of_steps = 1.0
        self._batches_told = 0

    def run(self) -> tuple[Stack, Answer]:
        stack = self._stack
        self._descend(0, private=False)
        while True:
            answer = self._job.recipe.engine(self._task())
            if isinstance(answer, Counterexample | WordCounterexample):
                depth, outcome = stack.lift_trace(answer, self._context)
            else:
                depth, outcome = stack.review_proof(answer)
            if not isinstance(outcome, Refinement):
                return stack, outcome or answer
            self._refine(depth, outcome)

    def _descend(self, start: int, *, private: bool) -> None:
        stack = self._stack
        self._weigh_steps(start - 1)
        for position in stack.descend(self._context, self._setup.shared, start, private=private):
            self._weigh_steps(position)

    def _refine(self, depth: int, refinement: Refinement) -> None:
        stack, legacy = self._stack, self._legacy
        legacy.keep = stack.keep(depth, refinement) if legacy.engine else Keep.NOTHING
        legacy.renaming = partial(_renaming, replace(stack, stages=[*stack.stages]), stack)
        self._descend(stack.refine(depth, refinement), private=True)
        self._batches_told = 0

    def _task(self) -> Task:
        stack, line, options = self._stack, self._line, self._setup.options
        problem, place = stack.problem, stack.place_at(len(stack.stages))
        unread = 0
        if isinstance(problem, Circuit):
            circuits = (stack.problem_at(depth) for depth in range(len(stack.stages) + 1))
            first = next(each for each in circuits if isinstance(each, Circuit))
            unread = max(0, first.input_count - problem.input_count)
        return Task(
            problem,
            line.charge,
            cache(partial(self._system, problem, place)),
            self._setup.ranker.make,
            self._job.seed,
            self._job.recipe.backend or options.backend,
            options.max_depth,
            report=self._report,
            clear=self._clear,
            promise=self._weigh,
            facts=self._new_facts,
            publish=self._publish if line.publish else None,
            legacy=self._legacy,
            record=line.record,
            trade=None if place is None else line.trade,
            unread_inputs=unread,
            from_words=isinstance(stack.model, WordModel),
        )

    def _system(self, circuit: Circuit, place: Place | None) -> System:
        system, encodings = System(circuit), self._setup.encodings
        if place in encodings:
            system.adopt(encodings[place])
        elif (
            place is not None
            and self._line.publish
            and len(circuit.lefts) >= tuned.LEAST_GATES_FOR_SHARED_ENCODING
        ):
            encodings[place] = system.encoding()
        return system

    def _weigh_steps(self, position: int) -> None:
        self._promise_of_steps = self._stack.promise(position)
        self._weigh(1)

    def _weigh(self, promise: float) -> None:
        self._line.status.promise = promise * self._promise_of_steps

    def _report(self, depth: int, lemmas: int) -> None:
        status = self._line.status
        status.depth, status.lemmas, status.advances = depth, lemmas, status.advances + 1

    def _clear(self, steps: int) -> None:
        status = self._line.status
        status.safe_steps = max(status.safe_steps, self._stack.safe_steps(steps))

    def _new_facts(self) -> Sequence[Clause]:
        stack = self._stack
        stack.batches += self._line.take_facts()
        batches, self._batches_told = stack.batches[self._batches_told :], len(stack.batches)
        return stack.facts_at(len(stack.stages), batches) if batches else ()

    def _publish(self, clauses: Sequence[Clause]) -> None:
        root = len(self._setup.stack.stages)
        if self._line.publish and clauses:
            self._line.publish(self._stack.batch_of(clauses, root))


def _renaming(earlier: Stack, later: Stack) -> dict[int, int]:
    latches: dict[Hashable, int] = dict(
        zip(later.latch_names(), later.problem.latches, strict=True)
    )
    pairs = zip(earlier.problem.latches, earlier.latch_names(), strict=True)
    return {latch: latches[name] for latch, name in pairs if name in latches}
