"""PDR workers that use each other's lemmas, interleaved at random in one process."""

import gzip
import mmap
from dataclasses import replace
from random import Random

import pytest
from circuits import counter, enumerated_verdict, random_circuit

from capdr import Options
from capdr._certify.certificate import make_certificate
from capdr._kernel import System
from capdr._ranking.choice import choose_ranker
from capdr._reduce.reduction import reduce_model
from capdr._run.portfolio.pool import LemmaPool
from capdr._run.replay.replayer import replay
from capdr._run.replay.writer import open_logs
from capdr._run.setup import Setup
from capdr._search.pdr.engine import Pdr, PdrSettings
from certifaiger_compat import check_certificate

MEMBERS = ["pdr", "pdr#1", "pdr#2"]
COUNTERS = [counter(6, bad_at, wrap_at=41) for bad_at in range(35, 50)]


def setup_of(model):
    return Setup(reduce_model(model), Options(), choose_ranker("learned"))


def race(setup, pool, random, records=None):
    """The winner's name and certificate."""
    circuit, engines = setup.reduction.circuit, {}
    for seed, name in enumerate(MEMBERS):
        task = replace(
            setup.task(lambda work: None),
            options=Options(seed=seed),
            record=records and records[name].record,
            trade=pool.trader(name),
        )
        engines[name] = Pdr(PdrSettings(), System(circuit), task)
    while True:
        name = random.choice(MEMBERS)
        for _ in range(random.choice([1, 1, 2, 20])):
            if answer := engines[name].step():
                return name, make_certificate(setup.reduction, answer, setup.options, None)


@pytest.mark.parametrize("shelf_bytes", [64, 1000, 1 << 20])
def test_no_interleaving_changes_a_verdict(shelf_bytes):
    random = Random(shelf_bytes)
    for model in [*map(random_circuit, range(300)), *COUNTERS]:
        _, certificate = race(setup_of(model), LemmaPool(MEMBERS, shelf_bytes), random)
        assert check_certificate(model, certificate.data) == enumerated_verdict(model)


@pytest.mark.parametrize("model", [COUNTERS[0], COUNTERS[-1]], ids=["sat", "unsat"])
def test_the_winner_replays_without_the_others(model, tmp_path):
    setup, path = setup_of(model), tmp_path / "log"
    with open_logs(path, setup, MEMBERS) as logs:
        records = {name: logs.begin(name) for name in MEMBERS}
        winner, certificate = race(setup, LemmaPool(MEMBERS), Random(0), records)
        records[winner].flush()
        logs.finish(winner, certificate)
    assert b'["import",' in gzip.decompress(path.read_bytes())
    assert replay(model, path).certificate.data == certificate.data


def test_each_lemma_reaches_the_others_once():
    first, second, third = map(LemmaPool(MEMBERS).trader, MEMBERS)
    assert first([(1, [2, 5]), (2, [])]) == []
    assert second([(3, [7])]) == [(1, [2, 5]), (2, [])]
    assert (first([]), second([])) == ([(3, [7])], [])
    assert third([]) == [(1, [2, 5]), (2, []), (3, [7])]


def test_a_full_shelf_takes_nothing_later():
    first, second, _ = map(LemmaPool(MEMBERS, shelf_bytes=40).trader, MEMBERS)
    for literals in ([2], [2, 4, 6, 8, 10], [4]):
        first([(1, literals)])
    assert second([]) == [(1, [2])]


def test_no_trade_alone_or_without_memory(monkeypatch):
    def refuse(*_):
        raise OSError

    assert LemmaPool(["pdr"]).trader("pdr") is None
    monkeypatch.setattr(mmap, "mmap", refuse)
    assert LemmaPool(MEMBERS).trader("pdr") is None
