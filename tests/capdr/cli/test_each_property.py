import json
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from circuits import counter, pigeonhole
from tools import CAPDR, CONFORMANCE, answer, capdr, refusal, save


def verdicts():
    rows = json.loads(Path("out/results.json").read_text())["properties"]
    for row in (row for row in rows if row["certificate"]):
        checked = capdr("check", f"out/{row['model']}", f"out/{row['certificate']}")
        assert checked.stdout == f"{row['statistics']['result']}\n"
    return [row["statistics"]["result"] for row in rows]


def test_each_property_gets_a_certificate():
    result = capdr(CONFORMANCE / "multi_only_last_fails.aig", "--each-property", "out")
    assert (answer(result), verdicts()) == ((10, "sat\n"), ["unsat", "unsat", "sat"])
    assert "b2 sat" in result.stderr
    assert Path("out/b2.vcd").exists()


@pytest.mark.slow
def test_a_hard_property_does_not_starve_the_others(tmp_path):
    hard = pigeonhole()
    model = save(replace(hard, bads=[*hard.bads, 2, 0]), tmp_path / "model")
    command = [*CAPDR, model, "--each-property", "out", "--engine", "pdr", "--jobs", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert {process.stderr.readline()[:2] for _ in range(2)} == {b"b1", b"b2"}
        process.terminate()
        assert process.communicate(timeout=60)[0] == b"sat\n"
    assert verdicts() == ["unknown", "sat", "unsat"]


def test_a_second_run_leaves_no_stale_certificate(tmp_path):
    capdr(save(counter(3, 5), tmp_path / "model"), "--each-property", "out")
    capdr(save(counter(3, 5, wrap_at=3), tmp_path / "model"), "--each-property", "out")
    assert {p.name for p in Path("out").iterdir()} == {"results.json", "b0.aig", "b0.witness.aig"}
    assert "choose an empty folder" in refusal(capdr("model", "--each-property", "."))
