"""Faults injected into the untrusted parts cost at most the answer."""

import os
import signal

import pytest
from circuits import counter
from tools import EXAMPLE, save

import capdr
from capdr._certify import certificate
from capdr._ranking.choice import RankerChoice
from capdr._reduce.reduction import reduce_model
from capdr._run import setup
from capdr._search.answer import ClauseProof, Counterexample, InductionProof
from capdr._search.configurations import PDR, Configuration
from capdr._system.signals import STOP_SIGNALS
from capdr.cli import main

UNSAFE = counter(3, bad_at=5)
SAFE = counter(3, bad_at=6, wrap_at=4)


def sabotage(monkeypatch, fault, only=None):
    honest = Configuration.run

    def run(configuration, *arguments):
        return fault() if only in (None, configuration) else honest(configuration, *arguments)

    monkeypatch.setattr(Configuration, "run", run)


def exhaust_memory():
    hoard = []
    while True:
        hoard.append(b"x" * 2**20)


def allocate_too_much():
    return bytes(2**60)


def crash():
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.fixture
def command():
    def run(*arguments):
        with pytest.raises(SystemExit) as end:
            main(list(map(str, arguments)))
        return end.value.code

    handlers = {number: signal.getsignal(number) for number in STOP_SIGNALS}
    yield run
    for number, handler in handlers.items():
        signal.signal(number, handler)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)


@pytest.mark.parametrize(
    ("model", "lie"),
    [
        (UNSAFE, ClauseProof([])),
        (UNSAFE, ClauseProof([(9,)])),
        (UNSAFE, InductionProof(3)),
        (SAFE, Counterexample([], [[2]] * 7)),
    ],
)
def test_a_lying_engine_ends_in_status_3(model, lie, command, monkeypatch, tmp_path, capfd):
    sabotage(monkeypatch, lambda: lie)
    path = save(model, tmp_path / "model")
    assert command(path, tmp_path / "certificate", "--invariant", tmp_path / "invariant") == 3
    stdout, stderr = capfd.readouterr()
    assert stdout == "unknown\n"
    assert "the checker rejected" in stderr
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("fault", "jobs"),
    [
        (lambda: ClauseProof([]), 1),
        (lambda: ClauseProof([]), 2),
        (allocate_too_much, 1),
        (crash, 3),
    ],
)
def test_the_other_engines_go_on(fault, jobs, monkeypatch):
    sabotage(monkeypatch, fault, only=PDR)
    result = capdr.verify(UNSAFE, capdr.Options(jobs=jobs))
    assert (result.verdict, result.rejected) == ("sat", False)
    assert result.statistics["engine"] != PDR.name


@pytest.mark.parametrize(
    ("fault", "reason"),
    [(exhaust_memory, "memory limit"), (allocate_too_much, "out of memory"), (crash, "crashed")],
)
@pytest.mark.parametrize("place", ["engine", "checker", "preprocessing"])
def test_a_failed_step_gives_unknown(place, fault, reason, monkeypatch):
    if place == "engine":
        sabotage(monkeypatch, fault)
    elif place == "checker":
        monkeypatch.setattr(certificate, "check_certificate", lambda *_: fault())
    else:
        monkeypatch.setattr(capdr._run.verify, "reduce_model", lambda _: fault())
    result = capdr.verify(SAFE, capdr.Options(engine="pdr", memory_limit=600))
    assert (result.verdict, result.certificate, result.rejected) == ("unknown", None, False)
    assert reason in result.reason


@pytest.mark.parametrize("time_limit", [None, 60])
@pytest.mark.parametrize("fault", [crash, allocate_too_much, lambda: ClauseProof([])])
def test_a_failed_minimisation_keeps_the_first_proof(fault, time_limit, monkeypatch):
    monkeypatch.setattr(certificate, "minimize_whole", lambda *_: fault())
    result = capdr.verify(SAFE, capdr.Options(engine="pdr", time_limit=time_limit))
    assert (result.verdict, result.statistics["minimize"]) == ("unsat", "none")


def test_a_stuck_minimisation_loses_no_answer_to_the_time_limit(monkeypatch):
    monkeypatch.setattr(certificate, "minimize_whole", lambda *_: signal.pause())
    assert capdr.verify(SAFE, capdr.Options(engine="pdr", time_limit=3)).verdict == "unsat"


@pytest.mark.parametrize("backend", ["native", "pysat"])
def test_an_unrolling_does_not_grow_for_ever(backend, monkeypatch):
    monkeypatch.setattr(setup, "usable_memory", lambda: 10**6)
    options = capdr.Options(engine="bmc", backend=backend)
    assert "bmc reached its size limit" in capdr.verify(SAFE, options).reason


@pytest.mark.parametrize(
    ("jobs", "gigabytes", "share"), [(1, 7, 2.45), (2, 8, 1.4), (16, 16, 1.4), (16, 120, 4)]
)
def test_workers_that_unroll_nothing_leave_their_memory(jobs, gigabytes, share, monkeypatch):
    monkeypatch.setattr(setup, "usable_memory", lambda: gigabytes * 10**9)
    chosen = setup.Setup(reduce_model(SAFE), capdr.Options(jobs=jobs), RankerChoice("baseline"))
    assert chosen.task(int).memory == pytest.approx(share * 10**9)


def test_the_time_limit_covers_checking(monkeypatch):
    monkeypatch.setattr(certificate, "check_certificate", lambda *_: signal.pause())
    assert "time limit" in capdr.verify(EXAMPLE, capdr.Options(time_limit=0.5)).reason
