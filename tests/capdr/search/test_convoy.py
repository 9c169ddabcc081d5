"""Pushes that are answered from earlier proofs."""

from dataclasses import replace

import pytest
from circuits import counter, enumerated_verdict, random_circuit
from solving import solve

from capdr._kernel import Cube, LemmaIndex, LemmaSet, System
from capdr._search.pdr.convoy import Convoy
from capdr._tuning import pdr as tuned
from certifaiger_compat import check_certificate
from witness import Circuit
from witness.builder import add_signals

WIDTH = 600


def test_a_lemma_stays_behind_one_frame_after_its_support():
    """An input runs down five latches. The others keep their values."""
    frame = add_signals(Circuit(), WIDTH, inputs=1)
    latches = frame.latches
    system = System(replace(frame, nexts=[2, *latches[:4], *latches[5:]], bads=[latches[-1]]))
    lemmas, cubes = LemmaIndex(system.variable_count), [Cube([latch]) for latch in latches]
    pusher = Convoy(system, lemmas, [], lambda _: None)
    for cube in cubes:
        lemmas.add(cube, 2)
    assert pusher.movers(2) is None
    for top in range(2, 9):
        pusher.note_round(top)
        movers = pusher.movers(top)
        assert movers == {*cubes[min(top - 1, 5) :]}
        for cube in movers:
            lemmas.add(cube, top + 1)


@pytest.mark.parametrize("engine", ["pdr", "pdr-signals", "pdr-local"])
@pytest.mark.parametrize("selectors", [6, 1000])
def test_it_moves_the_same_lemmas_as_queries_would(engine, selectors, monkeypatch):
    monkeypatch.setattr(tuned, "FEWEST_LEMMAS_IN_CONVOY", 0)
    monkeypatch.setattr(tuned, "MOST_STRAGGLERS", 1000)
    monkeypatch.setattr(tuned, "GROUPS", 3)
    monkeypatch.setattr(tuned, "SELECTORS", selectors)
    movers, compared = Convoy.movers, []

    def checked(self, frame):
        if (found := movers(self, frame)) is not None:
            cubes = self._lemmas.at(frame)
            states = LemmaSet(self._steps, lambda _: None)
            for cube in cubes:
                states.add(cube)
            assert found == {cube for cube in cubes if not states.enters(cube, cube)}
            compared.append(frame)
        return found

    monkeypatch.setattr(Convoy, "movers", checked)
    for model in [counter(6, 50), *map(random_circuit, range(300))]:
        assert check_certificate(model, solve(model, engine).data) == enumerated_verdict(model)
    assert len(compared) > 20
