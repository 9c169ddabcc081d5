"""The liveness engines against an explicit search for fair cycles."""

from dataclasses import replace
from functools import cache

import pytest
from circuits import counter, enumerated_verdict, random_live_model
from solving import UNCOUNTED, setup_of, solve
from tools import aigsim_accepts, certifaiger_accepts, needs_reference_tools, save

from capdr._reduce.bits import localisation
from capdr._reduce.live.stabilisers import stabilise
from capdr._tuning import steps as tuned
from certifaiger_compat import check_certificate
from witness import Circuit
from witness.builder import Builder

PROVERS = [
    "k-liveness",
    "k-liveness-local",
    "rlive",
    "rlive-local",
    "pdr",
    "pdr-signals",
    "pdr-local",
    "pdr-xor",
]


def saturating(bits):
    """Counts until all bits are set, which the justice literal says is not yet so."""
    model = counter(bits, bad_at=2**bits - 1)
    builder, [full] = Builder(model), model.bads
    nexts = [builder.any_of([full, successor]) for successor in model.nexts]
    moving = builder.conjoin(2, full ^ 1)
    return replace(builder.finish(), nexts=nexts, bads=[], justice=[[moving]])


@cache
def cases():
    models = [*map(random_live_model, range(200)), saturating(3)]
    models += [replace(counter(3, 0, wrap_at=5), bads=[], justice=[[4, n]]) for n in (6, 8)]
    return [(model, enumerated_verdict(model)) for model in models]


def assert_certified(model, expected, certificate):
    assert certificate.verdict == check_certificate(model, certificate.data) == expected


def test_the_cases_are_varied():
    assert 65 < sum(expected == "sat" for _, expected in cases()) < 135
    circuits = (setup_of(model).stack.problem for model, _ in cases())
    stabilisers = [stabilise(circuit, UNCOUNTED).problem.stabilisers for circuit in circuits]
    assert sum(any(marked for _, marked in each) for each in stabilisers) > 12
    assert sum(len(each) > 1 for each in stabilisers) > 12


@pytest.mark.parametrize("with_stabilisers", [True, False])
@pytest.mark.parametrize("engine", PROVERS)
def test_provers(engine, with_stabilisers, monkeypatch):
    if not with_stabilisers:
        monkeypatch.setattr(tuned, "STABILISER_BUDGET", 0)
    for model, expected in cases():
        assert_certified(model, expected, solve(model, engine))


def test_bmc_finds_every_lasso():
    for model, expected in cases():
        if expected == "sat":
            assert_certified(model, expected, solve(model, "bmc"))


def test_simulation_finds_most_lassos_and_no_others():
    found = 0
    for model, expected in cases():
        if certificate := solve(model, "simulation", max_charges=4):
            assert_certified(model, expected, certificate)
            found += 1
    assert found > 0.85 * sum(expected == "sat" for _, expected in cases())


def test_stabilisers_prove_a_counter_that_no_bound_could():
    model = saturating(128)
    assert_certified(model, "unsat", solve(model, "k-liveness", max_charges=100))


def test_localisation_keeps_what_it_has_revealed_when_the_bound_rises(monkeypatch):
    monkeypatch.setattr(tuned, "STABILISER_BUDGET", 0)
    visible, hiding = [], localisation.hiding

    def spy(source, hidden, assumed):
        visible.append(source.latch_count - len(hidden))
        return hiding(source, hidden, assumed)

    monkeypatch.setattr(localisation, "hiding", spy)
    assert solve(saturating(3), "k-liveness-local").verdict == "unsat"
    assert visible == sorted(visible)
    assert len(visible) > 5


def test_a_loop_is_repeated_until_the_removed_latches_return():
    model = replace(counter(5, 0), bads=[], constraints=[2], justice=[[1]])
    certificate = solve(model, "bmc")
    assert_certified(model, "sat", certificate)
    assert certificate.data.count(b"\n1") >= 32


def test_free_inputs_may_hold_a_removed_counter():
    model = counter(40, 0)
    inverted = {2: 3, 3: 2}
    rights = [inverted.get(literal, literal) for literal in model.rights]
    model = replace(model, rights=rights, bads=[], justice=[[]])
    assert_certified(model, "sat", solve(model, "bmc"))


def test_induction_proves_liveness_by_counting():
    assert_certified(model := Circuit(justice=[[0]]), "unsat", solve(model, "kind"))


@needs_reference_tools
@pytest.mark.slow
@pytest.mark.parametrize("engine", ["k-liveness", "rlive", "pdr"])
def test_the_reference_tools_accept_our_certificates(engine, tmp_path, monkeypatch):
    for number, (model, expected) in enumerate(cases()[-100:]):
        monkeypatch.setattr(tuned, "STABILISER_BUDGET", number % 2 * 10**6)
        (path := tmp_path / "certificate").write_bytes(solve(model, engine).data)
        accepts = aigsim_accepts if expected == "sat" else certifaiger_accepts
        assert accepts(save(model, tmp_path / "model.aig"), path), number
