import shutil
from pathlib import Path

import pytest
from tools import CAPDR, CONFORMANCE
from words import needs_word_tools

pytestmark = pytest.mark.slow

OUTCOMES = {
    "counter_sat": "certified",
    "counter_unsat": "certified",
    "array_small_unsat": "unchecked",
}


def models():
    Path("words").mkdir()
    for name in OUTCOMES:
        shutil.copy(CONFORMANCE / f"word_{name}.btor2", f"words/{name}.btor2")
    return "words"


@needs_word_tools
def test_certificates_go_to_btorsim_and_cerbtora(bench):
    liar = ["sh", "-c", 'echo "1 sort bitvec 1" > "$2"; echo unsat']
    assert bench(*bench.campaign(models(), checked=True, ours=CAPDR, liar=liar)).returncode == 3
    outcomes = {(r["tool"], Path(r["model"]).stem): r["outcome"] for r in bench.records()}
    assert {name: outcomes["ours", name] for name in OUTCOMES} == OUTCOMES
    assert outcomes["liar", "counter_sat"] == outcomes["liar", "counter_unsat"] == "rejected"
    assert bench("report", "out").stdout
    assert "Checker for BTOR2" in Path("out/report.html").read_text()


def test_missing_tools_are_named(bench, monkeypatch):
    monkeypatch.setenv("PATH", "/usr/bin:/bin")
    assert "PATH lacks btorsim" in bench.refusal(
        *bench.campaign(models(), checked=True, ours=CAPDR)
    )
