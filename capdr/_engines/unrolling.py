"""A growing run of the circuit inside python-sat's CaDiCaL."""

from pysat.solvers import Solver

from capdr._answer import Charge, Counterexample
from capdr._kernel import System, Unroller
from capdr._tune import T
from witness import Circuit

_CONFLICTS_PER_CHARGE = T("CPC", 2000)
_WORK_PER_PROPAGATION = 60
_WORK_PER_CLAUSE = 600
_WORK_PER_CONFLICT = 5000


class Unrolling:
    def __init__(self, circuit: Circuit, charge: Charge, *, from_reset: bool) -> None:
        self._constraints = circuit.constraints
        self._charge = charge
        self._system = System(circuit)
        self._unroller = Unroller(self._system, from_reset)
        self._solver = Solver(name=T("SOLVER", "cadical195"))
        self._work = 0
        self.steps = 0

    def extend(self) -> None:
        """Adds a step that meets the constraints. The steps before it are taken to be good."""
        literal, step = self._unroller.literal, self.steps
        units = [[literal(step, constraint)] for constraint in self._constraints]
        if step:
            units.append([-self._bad])
        self._bad = literal(step, self._system.bad)
        clauses = self._unroller.take_clauses() + units
        self._solver.append_formula(clauses)
        self.steps += 1
        self._charge(_WORK_PER_CLAUSE * len(clauses) + self._system.variable_count)

    def can_end_badly(self) -> bool:
        while True:
            self._solver.conf_budget(_CONFLICTS_PER_CHARGE)
            outcome: bool | None = self._solver.solve_limited([self._bad])
            if outcome:
                return True
            counts = self._solver.accum_stats()
            work = _WORK_PER_PROPAGATION * counts["propagations"]
            work += _WORK_PER_CONFLICT * counts["conflicts"]
            self._charge(work - self._work)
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
