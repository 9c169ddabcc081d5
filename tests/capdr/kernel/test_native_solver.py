"""Random query sequences, with python-sat as the judge of every answer, core and lifted cube."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from circuits import pigeonhole
from pysat.solvers import Solver

from capdr._kernel import Cube, LemmaIndex, NativeBackend, ProofState, System
from capdr._search.pdr.pysat_backend import PysatBackend
from witness import Circuit
from witness.builder import Builder
from witness.circuit import gates


def tangled_circuit(random):
    """Large enough, with its parities, for conflicts, restarts and clause deletion."""
    inputs, latches = random.randint(1, 12), random.randint(4, 30)
    builder = Builder(Circuit(input_count=inputs, nexts=[0] * latches))
    signals = list(range(2, 2 + 2 * (inputs + latches), 2))

    def pick():
        return random.choice(signals[-random.choice([20, 1000]) :]) ^ random.randint(0, 1)

    for _ in range(random.randint(10, 300)):
        select, high = pick(), pick()
        if (low := random.choice([None, None, pick(), high ^ 1])) is None:
            signals.append(builder.conjoin(select, high))
        else:
            halves = [builder.conjoin(select, high), builder.conjoin(select ^ 1, low)]
            signals.append(builder.any_of(halves))
    constraints = [builder.any_of([pick(), pick(), pick()]) for _ in range(random.randint(0, 3))]
    constraints += random.sample(range(2, 2 + 2 * (inputs + latches)), random.randint(0, 1))
    circuit = builder.finish()
    return replace(
        circuit,
        nexts=[pick() for _ in range(latches)],
        resets=[random.choice([0, 0, 1, latch]) for latch in circuit.latches],
        bads=[pick()],
        constraints=constraints,
    )


class Reference:
    def __init__(self, circuit):
        self.definitions = [[1]]
        for gate, left, right in gates(circuit):
            self.definitions += [[2 * gate + 1, left], [2 * gate + 1, right]]
            self.definitions.append([2 * gate, left ^ 1, right ^ 1])

    def satisfiable(self, units, clauses):
        everything = [*self.definitions, *([unit] for unit in units), *clauses]
        dimacs = [[(lit // 2 + 1) * (-1) ** lit for lit in clause] for clause in everything]
        with Solver(name="minisat22", bootstrap_with=dimacs) as solver:
            return solver.solve()


def negated(literals):
    return [literal ^ 1 for literal in literals]


class Session:
    def __init__(self, seed, make_backend):
        self.random = Random(seed)
        self.system = System(tangled_circuit(self.random), internal_signals=seed % 3 == 0)
        self.constraints = list(self.system.circuit().constraints)
        self.reference = Reference(self.system.circuit())
        self.state = ProofState()
        self.state.follow(self.system)
        self.backend = make_backend(self.system, self.state)
        self.top, self.lemmas, self.outcomes = 0, [], Counter()

    def cube(self, fewest, most):
        variables = self.system.state_variables()
        chosen = self.random.sample(
            variables, min(self.random.randint(fewest, most), len(variables))
        )
        return Cube([2 * variable + self.random.randint(0, 1) for variable in chosen])

    def clauses(self, frame):
        clauses = [negated(cube.literals()) for cube, last in self.lemmas if last >= frame]
        resets = [[literal] for literal in self.system.initial().literals() if frame == 0]
        return clauses + resets + [[constraint] for constraint in self.constraints]

    def add_lemma(self):
        cube = self.cube(self.random.choice([1, 4, 4, 4, 4, 4, 4, 4]), 9)
        if self.top and not self.system.meets_initial(cube):
            last = self.random.randint(1, self.top)
            self.backend.add_lemma(cube, 1, last)
            self.state.note_lemma(cube, last)
            self.lemmas.append((cube, last))

    def check_lifting(self, targets, clauses):
        state, inputs = self.backend.lift(thorough=self.random.random() < 0.5)
        given = state.literals() + inputs.literals()
        assert self.reference.satisfiable(given, clauses)
        assert not self.reference.satisfiable(given, [negated(targets + self.constraints)])

    def ask_bad(self, frame):
        expected = self.reference.satisfiable([self.system.bad], self.clauses(frame))
        assert self.backend.reaches_bad(frame) == expected
        if expected:
            self.check_lifting([self.system.bad], self.clauses(frame))

    def ask_induction(self, frame, cube, within):
        clauses = [*self.clauses(frame), negated(cube.literals())]
        targets = [self.system.next(literal) for literal in cube.literals()]
        core = self.backend.inductive_core(frame, cube, within)
        self.outcomes[core is None] += 1
        if core is not None:
            assert core.subsumes(cube)
            assert self.system.meets_initial(core) <= self.system.meets_initial(cube)
            assert not self.reference.satisfiable(map(self.system.next, core.literals()), clauses)
            return
        agreeing = self.backend.agreeing(cube).literals()
        assert len(agreeing) < len(cube)
        assert self.reference.satisfiable(targets + agreeing, clauses)
        if self.random.random() < 0.3:
            self.check_lifting(targets, clauses)

    def step(self):
        frame = self.random.randint(0, self.top)
        if (choice := self.random.random()) < 0.1:
            self.backend.add_frame()
            self.top += 1
        elif choice < 0.4:
            for _ in range(self.random.choice([1, 2, 90])):
                self.add_lemma()
        elif choice < 0.5:
            self.ask_bad(frame)
        else:
            within = self.cube(1, 14)
            for literal in self.random.choices(within.literals(), k=3):
                self.ask_induction(frame, within.without(literal), within)


def native(system, order):
    return NativeBackend(system, order, 0, lambda work: None)


@pytest.mark.parametrize(
    ("make_backend", "sessions"), [(native, 60), (lambda system, _: PysatBackend(system, int), 10)]
)
@pytest.mark.slow
def test_random_query_sequences(make_backend, sessions):
    outcomes = Counter()
    for seed in range(sessions):
        session = Session(seed, make_backend)
        for _ in range(40):
            session.step()
        outcomes += session.outcomes
    assert min(outcomes[True], outcomes[False]) > 5 * sessions


def test_a_long_query_restarts_forgets_and_reports_its_work():
    system, charges = System(pigeonhole(8)), []
    backend = NativeBackend(system, ProofState(), 0, charges.append)
    assert not backend.reaches_bad(0)
    assert charges


def test_lemma_index_against_a_plain_list():
    random, index, stored = Random(0), LemmaIndex(9), {}
    for _ in range(3000):
        variables = random.sample(range(1, 9), random.choice([2, *[5, 6, 7, 8] * 9]))
        literals = frozenset(2 * variable + random.randint(0, 1) for variable in variables)
        cube, frame = Cube(sorted(literals)), random.randint(1, 9)
        highest = max((at for old, at in stored.items() if old <= literals), default=0)
        assert index.blocked_up_to(cube) == highest
        assert index.add(cube, frame) == stored.get(literals, 0)
        stored = {old: at for old, at in stored.items() if not (literals < old and at <= frame)}
        stored[literals] = max(frame, stored.get(literals, 0))
    for frame in range(1, 10):
        expected = {old for old, at in stored.items() if at == frame}
        assert {frozenset(cube.literals()) for cube in index.at(frame)} == expected
        assert index.count(frame) == len(expected)
