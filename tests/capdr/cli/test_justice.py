import json
from dataclasses import replace
from pathlib import Path

import pytest
from circuits import counter
from tools import CONFORMANCE, answer, capdr, conformance_cases, refusal, save

pytestmark = pytest.mark.slow

SETTLES = CONFORMANCE / "live_settles_unsat.aag"
STATUS = {"sat": 10, "unsat": 20}


@pytest.mark.parametrize("case", conformance_cases("liveness.csv"), ids=lambda case: case["file"])
def test_conformance(case):
    model, verdict = CONFORMANCE / case["file"], case["expected"]
    result = capdr(model, "certificate", "--jobs", 2)
    assert (*answer(result), result.stderr) == (STATUS[verdict], f"{verdict}\n", "")
    assert capdr("check", model, "certificate").stdout == f"{verdict}\n"


@pytest.mark.parametrize("engine", ["k-liveness", "rlive", "pdr"])
@pytest.mark.parametrize("model", [SETTLES, CONFORMANCE / "live_two_literals_sat.aag"])
def test_replay(engine, model):
    first = capdr(model, "first", "--engine", engine, "--replay-log", "log", "--stats", "stats")
    assert json.loads(Path("stats").read_text())["engine"] == engine
    assert capdr("replay", model, "log", "second").stdout == first.stdout
    assert Path("first").read_bytes() == Path("second").read_bytes()


def test_each_property_and_the_loop_in_a_waveform():
    model = replace(counter(2, 3, wrap_at=2), justice=[[6], [0]], symbols={("j", 0): "returns"})
    result = capdr(save(model, Path("m.aag")), "--each-property", "out")
    assert answer(result) == (10, "sat\n")
    assert sorted(result.stderr.splitlines()) == [
        "b0 unsat   b0",
        "j0 sat     returns",
        "j1 unsat   j1",
    ]
    waveform = Path("out/j0.vcd").read_text()
    assert "capdr_loop" in waveform
    assert "returns fails if steps" in waveform
    assert capdr("check", "out/j1.aig", "out/j1.witness.aig").stdout == "unsat\n"


def test_no_invariant_is_offered():
    assert "no invariant can prove" in refusal(capdr(SETTLES, "--invariant", "proof.cnf"))
