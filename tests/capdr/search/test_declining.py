"""Pushes that the ranker declines."""

from dataclasses import replace

import pytest
from circuits import counter, enumerated_verdict, random_circuit
from solving import solve

from capdr._kernel import Cube, NativeBackend, ProofState, System
from capdr._ranking.choice import RankerChoice
from capdr._ranking.weights import format_ranker
from capdr._search.pdr.frames import Frames
from capdr._search.pdr.push import push_lemmas
from capdr._tuning import pdr as tuned
from witness import Circuit
from witness.builder import Builder, add_signals

ALWAYS = {"decline": {"constant": 1}}


def pushed(weights):
    """Three pairs of latches never hold two ones. The first copies the second, and is bad if so."""
    frame = add_signals(Circuit(), 6, inputs=2)
    a, b, c, d, _, _ = latches = frame.latches
    builder = Builder(frame)
    bad = builder.conjoin(a, b)
    system = System(replace(builder.finish(), nexts=[c, d, 2, 3, 4, 5], bads=[bad]))
    state = ProofState()
    state.follow(system)
    backend = NativeBackend(system, state, 0, lambda _: None)
    frames = Frames(backend, system.variable_count)
    lemmas = {n: Cube([*latches[2 * n : 2 * n + 2]]) for n in (2, 1, 0)}
    frames.extend()
    for lemma in lemmas.values():
        frames.add(lemma, 1)
    assert not backend.reaches_bad(1)
    frames.extend()
    push_lemmas(backend, frames, RankerChoice.linear(weights).make(system, state, 0), state, None)
    return {n for n, lemma in lemmas.items() if frames.lemmas.holds(lemma, 2)}


def test_only_a_lemma_that_neither_the_property_nor_a_push_uses_stays_behind():
    assert pushed(ALWAYS) == {0, 1}


def test_a_ranker_without_such_weights_declines_nothing():
    assert pushed({}) == {0, 1, 2}


def test_declining_ends_so_that_the_search_does(monkeypatch):
    monkeypatch.setattr(tuned, "LAST_FRAME_TO_DECLINE", 0)
    assert pushed(ALWAYS) == {0, 1, 2}


@pytest.mark.parametrize("engine", ["pdr", "pdr-paper", "pdr-signals", "pdr-local"])
def test_declining_changes_no_verdict(engine, tmp_path):
    (path := tmp_path / "ranker").write_text(format_ranker(ALWAYS, {}))
    for model in [*map(random_circuit, range(40)), counter(5, 31, wrap_at=20), counter(5, 31)]:
        assert solve(model, engine, ranker=path).verdict == enumerated_verdict(model)
