"""Proves implications between conjunctions with python-sat."""

from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

from certifaiger_compat._formula import Formula, Step
from witness.circuit import TRUE, literal_array, sparse_table

_INCREMENTAL_SOLVER = "cadical153"
_SOLVER_FOR_ONE_GOAL = "kissat404"
_CONFLICTS_BEFORE_STARTING_AFRESH = 2000
_MOST_SHOWN_SIGNALS = 100_000


def refute(
    formula: Formula, facts: list[int], goals: list[int], steps: Mapping[str, Step]
) -> list[str] | None:
    if (true := _counterexample(formula, facts, goals)) is None:
        return None
    signals = dict(_signals(steps))
    values = _evaluate(formula, true)
    return [
        f"{label}: " + "".join(str(_holds(values, copy)) for copy in copies)
        for label, copies in signals.items()
    ]


def _counterexample(formula: Formula, facts: list[int], goals: list[int]) -> set[int] | None:
    """The variables that are true where the facts hold and a goal fails."""
    from pysat.solvers import Solver  # Here, as loading it is much of a small run.

    with Solver(name=_INCREMENTAL_SOLVER) as solver:
        encoder = _Encoder(formula, solver, facts)
        # One small query per lemma is far easier than one query for their conjunction.
        for goal in goals:
            clause = encoder.clause(goal)
            solver.conf_budget(_CONFLICTS_BEFORE_STARTING_AFRESH if len(goals) == 1 else -1)
            fails = solver.solve_limited(assumptions=[-literal for literal in clause])
            if fails is None:
                break
            if fails:
                return encoder.true_variables()
            solver.add_clause(clause)
        else:
            return None
    # Without assumptions, Kissat can merge the gates that the facts make equal.
    with Solver(name=_SOLVER_FOR_ONE_GOAL) as solver:
        encoder = _Encoder(formula, solver, [*facts, goals[0] ^ 1])
        return None if solver.solve() is False else encoder.true_variables()


class _Encoder:
    """Tseitin's encoding of those gates that the clauses read."""

    def __init__(self, formula: Formula, solver: Any, facts: list[int]) -> None:
        self._formula = formula
        self._solver = solver
        self._variables = sparse_table(len(formula))
        self._count = 0
        self._undefined = literal_array()
        solver.add_clause([self._literal(TRUE)])
        for fact in facts:
            solver.add_clause(self.clause(fact))

    def clause(self, literal: int) -> list[int]:
        """A clause that is equivalent to the literal."""
        clause = [self._literal(part ^ 1) for part in self._formula.conjuncts([literal ^ 1])]
        add, encode = self._solver.add_clause, self._literal
        while self._undefined:
            variable = self._undefined.pop()
            if not (pair := self._formula.operands(variable)):
                continue
            gate = self._variables[variable]
            if sides := self._multiplexer(*pair):
                for select, value in sides:
                    add((-encode(select), -encode(value), -gate))
                    add((-encode(select), encode(value), gate))
            else:
                left, right = encode(pair[0]), encode(pair[1])
                add((-gate, left))
                add((-gate, right))
                add((gate, -left, -right))
        return clause or [-encode(TRUE)]

    def _multiplexer(self, left: int, right: int) -> list[tuple[int, int]]:
        """[(s, a), (¬s, b)] if the gate is ¬(s ∧ a) ∧ ¬(¬s ∧ b), which needs only four clauses."""
        operands = self._formula.operands
        if left & right & 1 and (one := operands(left >> 1)) and (other := operands(right >> 1)):
            for first, second in product((one, one[::-1]), (other, other[::-1])):
                if first[0] == second[0] ^ 1:
                    return [first, second]
        return []

    def _literal(self, literal: int) -> int:
        if not (number := self._variables[literal >> 1]):
            number = self._count = self._variables[literal >> 1] = self._count + 1
            self._undefined.append(literal >> 1)
        return -number if literal & 1 else number

    def true_variables(self) -> set[int]:
        true = set(self._solver.get_model())
        return {variable for variable, number in enumerate(self._variables) if number in true}


def _evaluate(formula: Formula, true: set[int]) -> list[int]:
    values: list[int] = []
    for variable in range(len(formula)):
        pair = formula.operands(variable)
        values.append(all(_holds(values, each) for each in pair) if pair else variable in true)
    return values


def _holds(values: list[int], literal: int) -> int:
    return values[literal >> 1] ^ literal & 1


def _signals(steps: Mapping[str, Step]) -> Iterable[tuple[str, list[int]]]:
    for name, step in steps.items():
        for kind, signals in (("latches", step.circuit.latches), ("inputs", step.circuit.inputs)):
            if signals:
                yield f"{name} {kind}", step.copy(signals[:_MOST_SHOWN_SIGNALS])
