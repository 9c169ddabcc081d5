"""Turns a set of visited states into a short inductive invariant, or finds what the set lacks.

Listing the states would make a proof that no checker finishes. Instead the solver looks for a state
that the lemmas so far allow, and that is bad or steps into a lemma's cube. If it was not visited, a
short cube around it that holds no visited state becomes a lemma too. No frames are needed, since
the set says what is reachable. If it was visited, the search has missed that step, and is taught
it.
"""

from functools import cached_property

from capdr._kernel import Cube, Explorer, LemmaSet, TwoSteps
from capdr._reduce.proof import Proof
from capdr._system.work import SETUP_WORK_PER_VARIABLE, Charge
from capdr._tuning import enumeration as tuned
from witness import Circuit
from witness.circuit import TRUE


class Closure:
    def __init__(self, circuit: Circuit, explorer: Explorer, charge: Charge) -> None:
        self._circuit, self._explorer, self._charge = circuit, explorer, charge
        resets = zip(circuit.latches, circuit.resets, strict=True)
        self._false_at_reset = {latch ^ reset for latch, reset in resets if reset <= TRUE}
        self._lemmas: dict[Cube, set[int]] = {}
        """Each with the literals that are common to the states that it was made for."""
        self.setbacks = 0

    @cached_property
    def _steps(self) -> TwoSteps:
        self._charge(SETUP_WORK_PER_VARIABLE * self._circuit.variable_count)
        return TwoSteps(self._circuit, [Cube(self._circuit.latches)])

    def attempt(self) -> Proof | None:
        """Returns None once the explorer has something new to go on."""
        self._lemmas = {cube: wide for cube, wide in self._lemmas.items() if self._is_unseen(cube)}
        solver = LemmaSet(self._steps, self._charge)
        self._charge(tuned.WORK_PER_LEMMA * len(self._lemmas) + self._circuit.variable_count)
        for cube in self._lemmas:
            solver.add(cube)
        # More lemmas only strengthen the premise, so a goal is settled once. None is the property.
        goals: list[Cube | None] = [*self._lemmas, None]
        while goals:
            goal = goals[-1]
            if not (solver.has_bad_state() if goal is None else solver.enters(goal, goal)):
                goals.pop()
            elif (lemma := self._exclude(solver, goal)) is not None:
                if goal is not None and lemma.subsumes(goal):
                    del self._lemmas[goal], goals[-1]
                solver.add(lemma)
                goals.append(lemma)
            else:
                self.setbacks += 1
                return None
        clauses = [tuple(literal ^ 1 for literal in cube.literals()) for cube in self._lemmas]
        return Proof(self._circuit, clauses, on_state=not self._circuit.constraints)

    def _exclude(self, solver: LemmaSet, goal: Cube | None) -> Cube | None:
        """A lemma against the state that the solver has found, unless that is reachable."""
        self._charge(tuned.WORK_PER_LEMMA)
        reasons, state = solver.reasons(), {*solver.state().literals()}
        first_latch = self._circuit.latches.start
        cube = Cube([literal for literal in reasons if literal >= first_latch])
        if (visited := self._explorer.find(cube)) is not None:
            self._explorer.teach(visited, [literal for literal in reasons if literal < first_latch])
            return None
        if self._false_at_reset.isdisjoint(cube.literals()):
            self._explorer.start(
                [*{*cube.literals(), *(each ^ 1 for each in self._false_at_reset)}]
            )
            return None
        # One lemma for a state and its successor covers whole regions, in a tenth of the lemmas.
        if goal is not None and self._is_unseen(joined := Cube([*state & self._lemmas[goal]])):
            cube, state = joined, {*joined.literals()}
        # Few latches are set in most states, so those that are say more.
        elif self._is_unseen(positive := Cube([lit for lit in cube.literals() if not lit & 1])):
            cube = positive
        lemma = self._explorer.shorten(cube)
        if self._false_at_reset.isdisjoint(lemma.literals()):
            lemma = lemma.with_literal(min(self._false_at_reset.intersection(cube.literals())))
        self._lemmas[lemma] = state
        return lemma

    def _is_unseen(self, cube: Cube) -> bool:
        initial = self._false_at_reset.isdisjoint(cube.literals())
        return not initial and self._explorer.find(cube) is None
