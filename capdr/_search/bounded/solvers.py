"""The SAT solvers that an unrolling can be given to. Literals are the unroller's."""

from collections.abc import Sequence
from typing import Any, Protocol

from capdr._kernel import Unroller
from capdr._system.work import Charge
from capdr._tuning import bounded as tuned
from witness.circuit import TRUE


class UnrollingSolver(Protocol):
    def catch_up(self) -> None:
        """Takes in what the unroller has encoded since."""

    def require(self, literal: int) -> None: ...

    def note_implied(self, literal: int) -> None:
        """Like `require`, for a literal that follows from the rest."""

    def solve(self, assumptions: Sequence[int], conflict_limit: int) -> bool | None: ...

    def model(self) -> list[bool]:
        """By variable."""


def _dimacs(literal: int) -> int:
    return -(literal >> 1) - 1 if literal & 1 else (literal >> 1) + 1


class _Pysat:
    def __init__(self, unroller: Unroller, charge: Charge) -> None:
        self._unroller = unroller
        self._charge = charge
        self._position = 0
        self._solver: Any = None

    def _start(self, name: str) -> None:
        from pysat.solvers import Solver  # Here, as most runs end before they need it.

        self._solver = Solver(name=name, bootstrap_with=[[_dimacs(TRUE)]])
        self._position = 0

    def _feed(self) -> None:
        while True:
            clauses, self._position = self._unroller.dimacs(self._position, tuned.CLAUSES_PER_BATCH)
            if not clauses:
                return
            self._solver.append_formula(clauses)
            self._charge(tuned.WORK_PER_CLAUSE * len(clauses))

    def model(self) -> list[bool]:
        return [number > 0 for number in self._solver.get_model()]


class Cadical(_Pysat):
    def __init__(self, unroller: Unroller, charge: Charge) -> None:
        super().__init__(unroller, charge)
        self._start("cadical195")
        self._work = 0

    def catch_up(self) -> None:
        self._feed()

    def require(self, literal: int) -> None:
        self._solver.add_clause([_dimacs(literal)])

    note_implied = require

    def solve(self, assumptions: Sequence[int], conflict_limit: int) -> bool | None:
        for _ in range(0, conflict_limit, tuned.CONFLICTS_PER_CHARGE):
            self._solver.conf_budget(tuned.CONFLICTS_PER_CHARGE)
            outcome: bool | None = self._solver.solve_limited([*map(_dimacs, assumptions)])
            counts = self._solver.accum_stats()
            work = tuned.WORK_PER_PROPAGATION * counts["propagations"]
            work += tuned.WORK_PER_CONFLICT * counts["conflicts"]
            self._charge(work - self._work)
            self._work = work
            if outcome is not None:
                return outcome
        return None


class Kissat(_Pysat):
    """Starts afresh for each query, and so may simplify the whole unrolling for that one goal."""

    def __init__(self, unroller: Unroller, charge: Charge) -> None:
        super().__init__(unroller, charge)
        self._facts: list[int] = []

    def catch_up(self) -> None:
        """Each query takes in everything."""

    def require(self, literal: int) -> None:
        self._facts.append(literal)

    note_implied = require

    def solve(self, assumptions: Sequence[int], conflict_limit: int) -> bool | None:
        self._start("kissat404")
        self._feed()
        self._solver.append_formula([_dimacs(literal)] for literal in [*self._facts, *assumptions])
        self._solver.conf_budget(conflict_limit)
        if (outcome := self._solver.solve_limited()) is None:
            self._charge(tuned.WORK_PER_KISSAT_CONFLICT * conflict_limit)
            return None
        return bool(outcome)
