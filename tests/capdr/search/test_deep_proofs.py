"""What keeps PDR quick when it has many frames."""

from types import SimpleNamespace

import pytest

from capdr._kernel import Cube, LemmaIndex
from capdr._search.pdr.frames import Frames
from capdr._search.pdr.obligations import Obligation, ObligationQueue

LEMMA = Cube([2])


@pytest.mark.parametrize("highest", [1, 2, 7, 100, 199, 200])
def test_a_lemma_leaps_to_its_highest_frame(highest):
    asked = []

    def inductive_core(frame, cube, _):
        asked.append(frame)
        return cube if frame < highest else None

    ignore = lambda *_: None  # noqa: E731
    backend = SimpleNamespace(add_frame=ignore, add_lemma=ignore, inductive_core=inductive_core)
    frames = Frames(backend, 4)
    for _ in range(200):
        frames.extend()
    assert frames.add_highest(LEMMA, 1, leap=True) == frames.lemmas.blocked_up_to(LEMMA) == highest
    assert len(asked) <= 2 * highest.bit_length()


def test_an_obligation_rests_until_its_lemma_falls_behind():
    lemmas = LemmaIndex(4)
    queue = ObligationQueue(SimpleNamespace(obligation_priority=lambda _: ()), lemmas)
    queue.open_frame(1)
    lemmas.add(LEMMA, 1)
    queue.blocked(obligation := Obligation(1, Cube([2, 4]), Cube([])), 1)
    lemmas.add(LEMMA, 2)
    queue.open_frame(2)
    assert queue.pop() is None
    queue.open_frame(3)
    assert (queue.pop(), obligation.frame) == (obligation, 3)
