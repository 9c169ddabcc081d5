"""PDR workers that use each other's lemmas, interleaved at random in one process."""

import gzip
import mmap
from random import Random

import pytest
from circuits import counter, enumerated_verdict, random_circuit

from capdr import Options
from capdr._certificate import make_claim
from capdr._kernel import System
from capdr._pdr.engine import Pdr, PdrSettings
from capdr._portfolio.pool import LemmaPool
from capdr._preprocess.reduction import preprocess
from capdr._problem import Problem
from capdr._ranking.choice import choose_ranking
from capdr._replay.replayer import replay
from capdr._replay.writer import open_logs
from capdr._task import Task
from certifaiger_compat import check_certificate

MEMBERS = ["pdr", "pdr#1", "pdr#2"]
COUNTERS = [counter(6, bad_at, wrap_at=41) for bad_at in range(35, 50)]


def problem_of(model):
    return Problem(model, preprocess(model), Options(), choose_ranking("learned"))


def race(problem, pool, random, records=None):
    """The winner's name and claim."""
    circuit, engines = problem.reduction.circuit, {}
    for seed, name in enumerate(MEMBERS):
        task = Task(
            circuit,
            Options(seed=seed),
            problem.ranking.make,
            lambda work: None,
            record=records and records[name].record,
            trade=pool.trader(name),
        )
        engines[name] = Pdr(PdrSettings(), System(circuit), task)
    while True:
        name = random.choice(MEMBERS)
        for _ in range(random.choice([1, 1, 2, 20])):
            if answer := engines[name].step():
                return name, make_claim(problem, answer, None)


@pytest.mark.parametrize("shelf_bytes", [64, 1000, 1 << 20])
def test_no_interleaving_changes_a_verdict(shelf_bytes):
    random = Random(shelf_bytes)
    for model in [*map(random_circuit, range(300)), *COUNTERS]:
        _, claim = race(problem_of(model), LemmaPool(MEMBERS, shelf_bytes), random)
        assert check_certificate(model, claim.certificate) == enumerated_verdict(model)


@pytest.mark.parametrize("model", [COUNTERS[0], COUNTERS[-1]], ids=["sat", "unsat"])
def test_the_winner_replays_without_the_others(model, tmp_path):
    problem, path = problem_of(model), tmp_path / "log"
    with open_logs(path, problem, MEMBERS) as logs:
        records = {name: logs.begin(name) for name in MEMBERS}
        winner, claim = race(problem, LemmaPool(MEMBERS), Random(0), records)
        records[winner].flush()
        logs.finish(winner, claim)
    assert b'["import",' in gzip.decompress(path.read_bytes())
    assert replay(model, path).claim.certificate == claim.certificate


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
