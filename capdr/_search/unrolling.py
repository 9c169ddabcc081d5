"""A growing run of the circuit inside python-sat's CaDiCaL."""

from itertools import chain

from capdr._kernel import System, Unroller
from capdr._search.answer import Counterexample
from capdr._search.task import Task
from capdr._system.work import SETUP_WORK_PER_VARIABLE, GaveUpError

_CONFLICTS_PER_CHARGE = 2000
_MAX_CLAUSES = 20_000_000  # Keeps a worker within its share of the competition's memory.
_VARIABLES_PER_CLAUSE = 40  # The unroller's table for one step, counted as clauses of equal size.

# These make a unit of work take about as long as one of the native solver's.
_WORK_PER_PROPAGATION = 30
_WORK_PER_CONFLICT = 2500
_WORK_PER_CLAUSE = 500
_WORK_PER_CALL = 20_000

# Later clauses cost more, or an easy unrolling would soon outgrow the engines it takes turns with.
_CHEAP_CLAUSES = 50_000


class Unrolling:
    def __init__(self, task: Task, *, from_reset: bool) -> None:
        from pysat.solvers import Solver  # Here, as most runs end before they need it.

        circuit = task.circuit
        task.charge(SETUP_WORK_PER_VARIABLE * circuit.variable_count)
        self._constraints = circuit.constraints
        self._task = task
        self._system = System(circuit)
        self._unroller = Unroller(self._system, from_reset)
        self._solver = Solver(name="cadical195")
        self._work = 0
        self._size = 0
        self._bads: list[int] = []
        self._goal = 0
        self.steps = 0

    def extend(self, count: int = 1) -> None:
        """Adds steps that meet the constraints. The steps before them are taken to be good."""
        literal, steps = self._unroller.literal, range(self.steps, self.steps + count)
        clauses = [[-bad] for bad in self._bads]
        clauses += [[literal(step, rule)] for step in steps for rule in self._constraints]
        self._bads = [literal(step, self._system.bad) for step in steps]
        self._goal = self._unroller.fresh_variable()
        clauses.append([-self._goal, *self._bads])
        growth = len(clauses) + self._unroller.pending_clauses
        growth += count * (1 + self._system.variable_count // _VARIABLES_PER_CLAUSE)
        self._size += growth
        if self._size > _MAX_CLAUSES:
            raise GaveUpError(f"reached its size limit after {self.steps} steps")
        self._solver.append_formula(chain(clauses, iter(self._unroller.take_clause, None)))
        self.steps += count
        self._task.report(self.steps - 1, 0)
        price = max(_WORK_PER_CLAUSE, _WORK_PER_CLAUSE * self._size // _CHEAP_CLAUSES)
        self._task.charge(price * growth + _WORK_PER_CALL)

    def can_end_badly(self) -> bool:
        """Whether one of the steps that were added last can be bad."""
        while True:
            self._solver.conf_budget(_CONFLICTS_PER_CHARGE)
            outcome: bool | None = self._solver.solve_limited([self._goal])
            counts = self._solver.accum_stats()
            if self._task.record:
                self._task.record(("bound", self.steps, counts["conflicts"], outcome))
            if outcome:
                return True
            work = _WORK_PER_PROPAGATION * counts["propagations"]
            work += _WORK_PER_CONFLICT * counts["conflicts"]
            self._task.charge(work - self._work)
            self._work = work
            if outcome is not None:
                return False

    def counterexample(self) -> Counterexample:
        model = self._solver.get_model()
        steps = [self._unroller.decode(step, model) for step in range(self.steps)]
        inputs = self._system.circuit().inputs
        return Counterexample(
            [literal for literal in steps[0] if literal >= inputs.stop],
            [[literal for literal in step if literal < inputs.stop] for step in steps],
        )
