"""The reference back end: Tseitin's encoding on python-sat, with activation literals."""

from collections.abc import Iterable

from capdr._kernel import Cube, System
from capdr._system.work import Charge
from capdr._tuning import pdr as tuned
from witness.circuit import TRUE, gates


def _dimacs(literal: int) -> int:
    return -(literal // 2 + 1) if literal & 1 else literal // 2 + 1


class _CircuitSolver:
    """A solver that knows the circuit's gates and speaks its literals."""

    def __init__(self, system: System) -> None:
        from pysat.solvers import Solver  # Here, as the default back end does not need it.

        self._solver = Solver(name="minisat22")
        self._next_activation = 2 * system.variable_count
        self.add([TRUE])
        for gate, left, right in gates(system.circuit()):
            self.add([2 * gate + 1, left])
            self.add([2 * gate + 1, right])
            self.add([2 * gate, left ^ 1, right ^ 1])
        self.model: set[int] = set()
        self.core: set[int] = set()

    def add(self, clause: Iterable[int]) -> None:
        self._solver.add_clause([_dimacs(literal) for literal in clause])

    def activation(self) -> int:
        self._next_activation += 2
        return self._next_activation - 2

    def solve(self, assumptions: list[int], clause: Iterable[int]) -> bool:
        activation = self.activation()
        self.add([activation ^ 1, *clause])
        satisfiable: bool = self._solver.solve([*map(_dimacs, [activation, *assumptions])])
        if satisfiable:
            self.model = {2 * abs(value) - 2 + (value < 0) for value in self._solver.get_model()}
        else:
            core = set(self._solver.get_core() or ())
            self.core = {literal for literal in assumptions if _dimacs(literal) in core}
        self.add([activation ^ 1])
        return satisfiable


class PysatBackend:
    def __init__(self, system: System, charge: Charge) -> None:
        circuit = system.circuit()
        self._system = system
        self._charge = charge
        self._constraints = circuit.constraints
        self._state = [2 * variable for variable in reversed(system.state_variables())]
        self._inputs = sorted({*circuit.inputs, *circuit.latches} - set(self._state))
        self._frames, self._lifting = _CircuitSolver(system), _CircuitSolver(system)
        self._activations: list[int] = []
        self._targets: list[int] = []
        for constraint in circuit.constraints:
            self._frames.add([constraint])
        self.add_frame()
        for literal in system.initial().literals():
            self._frames.add([self._activations[0] ^ 1, literal])

    def add_frame(self) -> None:
        self._activations.append(self._frames.activation())

    def add_lemma(self, cube: Cube, first: int, last: int) -> None:
        self._frames.add(literal ^ 1 for literal in (self._activations[last], *cube.literals()))

    def reaches_bad(self, frame: int) -> bool:
        return self._reaches(frame, [self._system.bad], [TRUE])

    def inductive_core(self, frame: int, cube: Cube, within: Cube) -> Cube | None:
        literals, successor = cube.literals(), self._system.next
        if self._reaches(frame, [*map(successor, literals)], [lit ^ 1 for lit in literals]):
            return None
        core = Cube([literal for literal in literals if successor(literal) in self._frames.core])
        return self._system.exclude_initial(core, cube)

    def idle_frames(self, lemma: Cube, frame: int) -> int:
        return 0  # The library does not say which clauses it used.

    def agreeing(self, cube: Cube) -> Cube:
        return Cube([literal for literal in cube.literals() if literal in self._frames.model])

    def lift(self, thorough: bool) -> tuple[Cube, Cube]:
        inputs, state = self._true_literals(self._inputs), self._true_literals(self._state)
        failure = [literal ^ 1 for literal in (*self._targets, *self._constraints)]
        for _ in range(1 + thorough):
            self._solve(self._lifting, inputs + state, failure)
            state = [literal for literal in reversed(state) if literal in self._lifting.core]
        return Cube(state), Cube(inputs)

    def whole_state(self) -> tuple[Cube, Cube]:
        return Cube(self._true_literals(self._state)), Cube(self._true_literals(self._inputs))

    def _true_literals(self, signals: Iterable[int]) -> list[int]:
        return [signal if signal in self._frames.model else signal ^ 1 for signal in signals]

    def _reaches(self, frame: int, targets: list[int], clause: list[int]) -> bool:
        self._targets = targets
        return self._solve(self._frames, self._activations[frame:] + targets, clause)

    def _solve(self, solver: _CircuitSolver, assumptions: list[int], clause: list[int]) -> bool:
        self._charge(tuned.PYSAT_WORK_PER_VARIABLE * self._system.variable_count)
        return solver.solve(assumptions, clause)
