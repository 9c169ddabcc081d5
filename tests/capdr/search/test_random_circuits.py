"""Every engine, back end and ranker against exhaustive state enumeration."""

import os
from dataclasses import replace
from functools import cache

import pytest
from circuits import counter, enumerated_verdict, random_circuit
from solving import setup_of, solve
from tools import aigsim_accepts, certifaiger_accepts, needs_reference_tools, save

from capdr._kernel import Cube, RandomWalk
from capdr._ranking.fixed import FIXED_RANKERS
from capdr._ranking.ranker import SHARED_WITH_PARENT
from capdr._search.pdr.obligations import Obligation, ObligationQueue
from capdr._search.recipes import RECIPES
from capdr._system.memory import resident_bytes
from capdr._tuning import pdr as tuned
from certifaiger_compat import check_certificate
from witness import Circuit

PDR_VARIANTS = [name for name in RECIPES if name.startswith("pdr-")]


@cache
def cases():
    models = [*map(random_circuit, range(600)), counter(5, 31), counter(5, 27, wrap_at=20)]
    # Counters that cannot pause are k-inductive; one starts with two equal bits.
    models += [
        replace(counter(4, bad_at, wrap_at=9), constraints=[2], resets=resets)
        for bad_at in range(9, 16)
        for resets in ([0, 0, 0, 0], [4, 4, 0, 0])
    ]
    return [(model, enumerated_verdict(model)) for model in models]


class AdversarialRanker:
    """Serves the least useful obligation, repeats proposals, invents some and withholds others."""

    def __init__(self, literal_order=None):
        self.literal_order = literal_order

    def order_subcubes(self, cube, parent):
        return [*cube.literals()[::-2] * 2, SHARED_WITH_PARENT, 0, 3]

    def prefers_blocking(self, ctg):
        return sum(ctg) % 2

    def effort(self, obligation):
        return 99

    def obligation_priority(self, obligation):
        return -obligation.frame, obligation.depth, -len(obligation.cube)

    def order_pushes(self, lemmas):
        return [Cube([]), *sorted(lemmas, key=len, reverse=True) * 2]

    def declines_push(self, lemma, idle_frames):
        return True


def assert_certified(model, expected, certificate):
    assert certificate.verdict == expected
    assert check_certificate(model, certificate.data) == expected


def test_the_cases_are_varied():
    assert 200 < sum(expected == "sat" for _, expected in cases()) < 400
    assert sum(bool(setup_of(model).stack.stages[-1].reduced.facts) for model, _ in cases()) > 50


@pytest.mark.parametrize("backend", ["native", "pysat"])
@pytest.mark.parametrize("ranker", [*FIXED_RANKERS, "learned", "adversarial"])
def test_no_ranker_changes_a_verdict(backend, ranker, monkeypatch):
    monkeypatch.setitem(
        FIXED_RANKERS, "adversarial", lambda _, state, seed: AdversarialRanker(state)
    )
    for model, expected in cases():
        certificate = solve(model, backend=backend, ranker=ranker, invariant=True, minimize="none")
        assert_certified(model, expected, certificate)
        if expected == "unsat":
            assert check_certificate(model, certificate.invariant) == "unsat"


@pytest.mark.parametrize("recipe", PDR_VARIANTS)
def test_pdr_variants(recipe):
    for model, expected in cases():
        assert_certified(model, expected, solve(model, recipe))


@pytest.mark.parametrize("backend", ["native", "pysat"])
def test_bmc_finds_every_counterexample(backend):
    for model, expected in cases():
        if expected == "sat":
            assert_certified(model, expected, solve(model, "bmc", backend=backend))


@pytest.mark.parametrize(
    ("recipe", "charges"), [("bmc-10", 30), ("bmc-kissat", 20), ("simulation", 4)]
)
def test_bug_hunters_find_most_counterexamples_and_no_others(recipe, charges):
    found = 0
    for model, expected in cases():
        if certificate := solve(model, recipe, max_charges=charges):
            assert_certified(model, expected, certificate)
            found += 1
    assert found > 0.85 * sum(expected == "sat" for _, expected in cases())


def test_simulation_reaches_a_deep_bug_that_needs_biased_inputs():
    model = counter(10, bad_at=1023)
    assert_certified(model, "sat", solve(model, "simulation", max_charges=32))


def test_a_long_walk_takes_no_memory_for_its_inputs():
    walker = RandomWalk(Circuit(input_count=1000, bads=[0]), 0, lambda work: None)
    before = resident_bytes(os.getpid())
    assert walker.walk(16_384) is None
    assert resident_bytes(os.getpid()) - before < 10**7


def decided_by_induction(models):
    for model, expected in models:
        if certificate := solve(model, "kind", max_charges=150):
            yield model, expected, certificate


def test_induction():
    deep_proofs = 0
    for model, expected, certificate in decided_by_induction(cases()):
        assert_certified(model, expected, certificate)
        latches = int(certificate.data.split()[3]) if expected == "unsat" else 0
        deep_proofs += latches > model.latch_count + 1
    assert deep_proofs >= 10


@needs_reference_tools
@pytest.mark.slow
def test_the_reference_tools_accept_our_certificates(tmp_path):
    by_pdr = [(model, expected, solve(model, "pdr")) for model, expected in cases()[-100:]]
    for model, expected, certificate in [*by_pdr, *decided_by_induction(cases()[-150:])]:
        (path := tmp_path / "certificate").write_bytes(certificate.data)
        accepts = aigsim_accepts if expected == "sat" else certifaiger_accepts
        assert accepts(save(model, tmp_path / "model.aig"), path)


def test_no_obligation_starves(monkeypatch):
    monkeypatch.setattr(tuned, "FAIRNESS_PERIOD", 10)
    queue, empty = ObligationQueue(AdversarialRanker()), Cube([])
    queue.open_frame(2)
    queue.add(unloved := Obligation(1, empty, empty))
    served = []
    for _ in range(10):
        queue.add(Obligation(2, empty, empty))
        served.append(queue.pop() is unloved)
    assert served == [False] * 9 + [True]
