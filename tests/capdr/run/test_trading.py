"""PDR jobs that use each other's lemmas and facts."""

import gzip
from random import Random

import pytest
from circuits import counter, enumerated_verdict, parity, random_circuit, random_live_model
from solving import setup_of

import capdr
from capdr._certify.certificate import make_certificate
from capdr._certify.lifting import is_minimizable
from capdr._certify.minimize.budget import Budget
from capdr._run.job import Job, Line, run_job
from capdr._run.queue import schedule
from capdr._run.queue.tables.row import Row
from capdr._run.replay.replayer import replay
from capdr._search.recipes import RECIPES
from capdr._system.work import StalledError
from capdr._tuning import pdr, queue
from certifaiger_compat import check_certificate

MODELS = [counter(6, 35, wrap_at=41), counter(6, 41, wrap_at=41), parity(6), parity(7)]


@pytest.fixture
def traders(monkeypatch):
    """Three on one core, with turns so short that they all take part."""
    monkeypatch.setattr(
        schedule, "SAFETY", [Row(1, share, "pdr", pool="all") for share in (1, 2, 3)]
    )
    monkeypatch.setattr(queue, "TURN", 20_000)


@pytest.mark.parametrize("model", MODELS)
def test_the_winner_of_a_pool_replays_without_the_others(model, traders, tmp_path):
    result = capdr.verify(model, capdr.Options(jobs=1, replay_log=tmp_path / "log"))
    assert result.verdict == enumerated_verdict(model)
    assert b'["import",' in gzip.decompress((tmp_path / "log").read_bytes())
    assert replay(model, tmp_path / "log").certificate.data == result.certificate


def test_jobs_that_keep_stalling_pass_facts_on_and_the_last_replays(monkeypatch, tmp_path):
    monkeypatch.setattr(schedule, "SAFETY", [Row(1, 1, "pdr-local pdr pdr-signals", patience=1)])
    for name, value in [("TURN", 5000), ("WORK_WITHOUT_FRAME", 2000), ("PAST_WITHOUT_FRAME", 0)]:
        monkeypatch.setattr(queue, name, value)
    monkeypatch.setattr(pdr, "HARVEST_SHARE", 100)
    model = parity(7)
    result = capdr.verify(model, capdr.Options(jobs=1, replay_log=tmp_path / "log"))
    assert result.verdict == "unsat"
    assert b'["facts",' in gzip.decompress((tmp_path / "log").read_bytes())
    assert replay(model, tmp_path / "log").certificate.data == result.certificate


def relay(setup, random, batches):
    """Jobs of all kinds, each stopped a little later than the last, until one answers."""
    names = ["pdr", "pdr-signals", "pdr-local", "pdr-steady", "pdr-swept", "k-liveness", "kind"]
    for charges in range(1, 200):
        left = charges

        def charge(work):
            nonlocal left
            if (left := left - 1) == 0:
                raise StalledError

        line = Line(charge)
        line.news, line.publish = [*batches], lambda batch: batches.extend(filter(None, [batch]))
        try:
            return run_job(
                Job(RECIPES[random.choice(names)], charges, (0, len(batches))), setup, line
            )
        except StalledError:
            continue
    raise AssertionError("no job answered")


@pytest.mark.parametrize(("make", "count"), [(random_circuit, 800), (random_live_model, 250)])
def test_no_fact_changes_a_verdict(make, count, monkeypatch):
    monkeypatch.setattr(pdr, "HARVEST_SHARE", 10**6)
    monkeypatch.setattr(capdr._reduce.bits.reduction, "merge_latches", lambda unmerged, _: unmerged)
    helped = 0
    for seed, model in enumerate(map(make, range(count))):
        setup, batches = setup_of(model), []
        found = relay(setup, Random(seed), batches)
        budget = Budget() if seed % 2 and is_minimizable(*found) else None
        certificate = make_certificate(*found, setup.options, budget)
        assert check_certificate(model, certificate.data, strict=True) == enumerated_verdict(model)
        helped += bool(batches) and certificate.verdict == "unsat"
    assert helped >= 10
