import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from tools import CONFORMANCE, EXAMPLE, answer, capdr, conformance_cases, refusal

from capdr import Options, verify

pytestmark = pytest.mark.slow

STATUS = {"sat": 10, "unsat": 20}


@pytest.mark.parametrize("case", conformance_cases("words.csv"), ids=lambda case: case["file"])
def test_conformance(case):
    model, verdict = CONFORMANCE / case["file"], case["expected"]
    if verdict == "error":
        assert f"{model}: line " in refusal(capdr(model))
    else:
        assert answer(capdr(model, "certificate", "--jobs", 2)) == (STATUS[verdict], f"{verdict}\n")
        assert capdr("check", model, "certificate").stdout == f"{verdict}\n"


@pytest.mark.parametrize(
    ("engine", "name"),
    [
        ("pdr", "array_scoreboard_unsat"),
        ("pdr-lazy", "array_small_sat"),
        ("word-kind", "array_equality_unsat"),
        ("word-bmc", "array_large_no_init_sat"),
    ],
)
def test_replay(engine, name):
    model = CONFORMANCE / f"word_{name}.btor2"
    first = capdr(model, "first", "--engine", engine, "--replay-log", "log", "--stats", "stats")
    assert json.loads(Path("stats").read_text())["engine"] == engine
    assert capdr("replay", model, "log", "second").stdout == first.stdout
    assert Path("first").read_bytes() == Path("second").read_bytes()


def test_each_property():
    result = capdr(CONFORMANCE / "word_second_bad_sat.btor2", "--each-property", "out")
    assert sorted(line[:8] for line in result.stderr.splitlines()) == ["b0 unsat", "b1 sat  "]
    assert capdr("check", "out/b0.btor2", "out/b0.witness.btor2").stdout == "unsat\n"
    assert capdr("check", "out/b1.btor2", "out/b1.trace").stdout == "sat\n"


def test_words_and_memories_are_shown_whole():
    lines = [
        *("sort bitvec 1", "sort bitvec 32", "sort array 2 2", "zero 2", "state 3 cpu.ram"),
        *("init 3 5 4", "input 2 data", "constd 2 1000", "write 3 5 8 7", "next 3 5 9"),
        *("read 2 5 8", "constd 2 77", "eq 1 11 12", "bad 13 stored"),
    ]
    Path("m.btor2").write_text("".join(f"{n} {line}\n" for n, line in enumerate(lines, 1)))
    result = verify("m.btor2", Options(jobs=1))
    assert result.failure() == "stored fails in step 1"
    first, second = result.trace()
    assert (first["data"], first["cpu.ram[1000]"], second["cpu.ram[1000]"]) == (77, 0, 77)
    for part in ("$scope module cpu", "ram(1000) [31:0]", "b1001101 ", "capdr_failure"):
        assert part in result.waveform()


def test_what_needs_the_other_format_says_so():
    words = CONFORMANCE / "word_counter_unsat.btor2"
    assert "needs AIGER" in refusal(capdr(words, "--invariant", "proof.cnf"))
    assert "needs a BTOR2 model" in capdr(EXAMPLE, "--engine", "word-bmc").stderr


@pytest.mark.skipif("CAPDR_BINARY" in os.environ, reason="needs Python's own option")
def test_an_aiger_run_never_loads_bitwuzla():
    def imports(model):
        command = [sys.executable, "-PX", "importtime", "-m", "capdr", model]
        return subprocess.run(command, capture_output=True, text=True).stderr

    assert "bitwuzla" not in imports(EXAMPLE)
    assert "bitwuzla" in imports(CONFORMANCE / "word_counter_unsat.btor2")
