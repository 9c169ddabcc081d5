"""Proves implications between conjunctions with python-sat."""

from collections.abc import Iterable, Mapping
from typing import Any

from certifaiger_compat._formula import Formula, Step
from certifaiger_compat._rejection import RejectedError
from witness.circuit import TRUE, literal_array, sparse_table

_SOLVER = "cadical153"
_MOST_SHOWN_SIGNALS = 100_000


def prove(
    obligation: str,
    statement: str,
    premises: list[int],
    goals: list[int],
    steps: Mapping[str, Step],
) -> None:
    """Raises RejectedError, showing the steps, unless the premises imply every goal."""
    formula = next(iter(steps.values())).formula
    given = set(premises)
    if not (goals := [goal for goal in goals if goal not in given]):
        return
    from pysat.solvers import Solver  # Here, as loading it is much of a small run.

    facts = formula.conjuncts(premises)
    given.update(facts)
    with Solver(name=_SOLVER) as solver:
        encoder = _Encoder(formula, solver)
        for fact in facts:
            solver.add_clause(encoder.clause(fact))
        # One small query per lemma is far easier than one query for their conjunction.
        for goal in formula.conjuncts(goals):
            if goal in given:
                continue
            clause = encoder.clause(goal)
            if solver.solve(assumptions=[-literal for literal in clause]) is not False:
                signals = dict(_signals(steps))
                values = encoder.values()
                state = [
                    f"{label}: " + "".join(str(_holds(values, copy)) for copy in copies)
                    for label, copies in signals.items()
                ]
                raise RejectedError(obligation, statement, state)
            solver.add_clause(clause)


class _Encoder:
    """Tseitin's encoding of those gates that the clauses read."""

    def __init__(self, formula: Formula, solver: Any) -> None:
        self._formula = formula
        self._solver = solver
        self._variables = sparse_table(len(formula))
        self._count = 0
        self._undefined = literal_array()
        solver.add_clause([self._literal(TRUE)])

    def clause(self, literal: int) -> list[int]:
        """A clause that is equivalent to the literal."""
        clause = [self._literal(part ^ 1) for part in self._formula.conjuncts([literal ^ 1])]
        add, encode = self._solver.add_clause, self._literal
        while self._undefined:
            variable = self._undefined.pop()
            if pair := self._formula.operands(variable):
                gate, left, right = self._variables[variable], encode(pair[0]), encode(pair[1])
                add((-gate, left))
                add((-gate, right))
                add((gate, -left, -right))
        return clause or [-encode(TRUE)]

    def _literal(self, literal: int) -> int:
        if not (number := self._variables[literal >> 1]):
            number = self._count = self._variables[literal >> 1] = self._count + 1
            self._undefined.append(literal >> 1)
        return -number if literal & 1 else number

    def values(self) -> list[int]:
        """The value of every variable of the formula in the solver's model."""
        true = set(self._solver.get_model())
        values: list[int] = []
        for variable in range(len(self._formula)):
            if pair := self._formula.operands(variable):
                values.append(all(_holds(values, operand) for operand in pair))
            else:
                values.append(variable < len(self._variables) and self._variables[variable] in true)
        return values


def _holds(values: list[int], literal: int) -> int:
    return values[literal >> 1] ^ literal & 1


def _signals(steps: Mapping[str, Step]) -> Iterable[tuple[str, list[int]]]:
    for name, step in steps.items():
        for kind, signals in (("latches", step.circuit.latches), ("inputs", step.circuit.inputs)):
            if signals:
                yield f"{name} {kind}", step.copy(signals[:_MOST_SHOWN_SIGNALS])
