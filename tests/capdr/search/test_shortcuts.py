"""What keeps PDR from spending a query on every literal, or a lemma on every value of a word."""

from types import SimpleNamespace

import pytest

from capdr._kernel import Cube, LemmaIndex, ProofState, System
from capdr._ranking.fixed import BaselineRanker
from capdr._search.pdr.effort import NONE
from capdr._search.pdr.frames import Frames
from capdr._search.pdr.generalise import Generaliser
from capdr._search.pdr.obligations import Obligation, ObligationQueue
from capdr._search.pdr.shortcuts import Shortcuts
from witness import Circuit

WIDTH = 400
CIRCUIT = Circuit(nexts=[0] * WIDTH, resets=[0] * WIDTH, bads=[2])
WHOLE = Cube([*CIRCUIT.latches])


class PoorCores:
    """A cube is inductive if it has the needed literals. Cores and models tell little."""

    def __init__(self, needed):
        self.needed, self.queries = Cube(needed), 0
        self.add_frame = self.add_lemma = lambda *_: None

    def inductive_core(self, _frame, cube, _within):
        self.queries += 1
        return cube if self.needed.subsumes(cube) else None

    def agreeing(self, cube):
        return Cube(cube.literals()[1:])


@pytest.mark.parametrize("needed", [[2], [2, 400], [2, 4, 798, 800]])
def test_a_long_cube_shrinks_in_few_queries(needed):
    system, state, backend = System(CIRCUIT), ProofState(), PoorCores(needed)
    state.follow(system)
    (frames := Frames(backend, system.variable_count)).extend()
    ranker, shortcuts = BaselineRanker(system, state, 0), Shortcuts(system, backend)
    Generaliser(system, backend, frames, ranker, state, None, shortcuts).learn(WHOLE, 1, NONE)
    assert frames.lemmas.at(1) == [Cube(needed)]
    assert backend.queries < WIDTH / 4


@pytest.mark.parametrize(("depth", "returns"), [(0, 50), (1, 10)])
def test_only_an_obligation_that_no_frame_needs_is_given_up(depth, returns):
    ranker = SimpleNamespace(obligation_priority=lambda obligation: (obligation.frame,))
    queue = ObligationQueue(ranker, LemmaIndex(WIDTH + 1))
    queue.open_frame(5)
    obligation, served = Obligation(5, WHOLE, Cube([]), depth=depth), []
    for latch in CIRCUIT.latches[:50]:
        queue.blocked(obligation.wait_for(Cube([latch]), Cube([])), 5)
        served.append(queue.pop())
    assert served.count(obligation) == returns
