"""The command as users run it. With CAPDR_BINARY set, these tests run against that file."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from circuits import counter
from tools import CONFORMANCE, EXAMPLE, answer, capdr, conformance_cases, refusal, save

STATUS = {"sat": 10, "unsat": 20}


@pytest.mark.slow
def test_conformance(tmp_path):
    def run(case):
        model, certificate = CONFORMANCE / case["file"], tmp_path / case["file"]
        result = capdr(model, certificate, "--jobs", 1)
        if case["expected"] == "error":
            assert refusal(result).startswith(f"capdr: {model}: ")
            assert not certificate.exists()
        else:
            assert answer(result) == (STATUS[case["expected"]], f"{case['expected']}\n"), model
            odd = case["file"].startswith(("ascii_", "lenient_"))
            assert ("Certifaiger cannot" in result.stderr) == odd, model

    with ThreadPoolExecutor(2) as pool:
        assert len(list(pool.map(run, conformance_cases("safety.csv")))) == 142


def test_each_verdict_has_its_path(tmp_path):
    unsafe = save(counter(3, 5), tmp_path / "unsafe.aig")
    assert answer(capdr("--seed", 3, EXAMPLE, "a.sat", "a.aig")) == (20, "unsat\n")
    assert answer(capdr(unsafe, "b.sat", "b.aig", "--ranker", "random")) == (10, "sat\n")
    assert answer(capdr(EXAMPLE, "c.aag", "--backend", "pysat")) == (20, "unsat\n")
    assert answer(capdr(EXAMPLE)) == (20, "unsat\n")
    starts = {path.name: path.read_bytes()[:4] for path in tmp_path.iterdir() if path != unsafe}
    assert starts == {"a.aig": b"aig ", "b.sat": b"1\nb0", "c.aag": b"aag "}


def test_check_recognises_all_three_kinds(tmp_path):
    unsafe = save(counter(3, 5), tmp_path / "unsafe.aig")
    capdr(EXAMPLE, "witness", "--invariant", "invariant")
    capdr(unsafe, "trace")
    assert answer(capdr("check", EXAMPLE, "witness")) == (0, "unsat\n")
    assert answer(capdr("check", EXAMPLE, "invariant")) == (0, "unsat\n")
    assert answer(capdr("check", unsafe, "trace")) == (0, "sat\n")
    assert "missing: cannot read" in refusal(capdr("check", EXAMPLE, "missing"))


def test_check_names_the_obligation_and_shows_the_state(tmp_path):
    (tmp_path / "weak").write_text("p cnf 3 0\n")
    result = capdr("check", EXAMPLE, "weak")
    assert answer(result) == (3, "unknown\n")
    assert "Safety fails" in result.stderr
    assert "state latches: 11" in result.stderr


def test_trace_names_the_property_that_fails(tmp_path):
    capdr(CONFORMANCE / "multi_only_last_fails.aig", "trace")
    assert (tmp_path / "trace").read_text().startswith("1\nb2\n")


@pytest.mark.parametrize("engine", ["pdr", "bmc", "kind", "portfolio"])
def test_engines(engine, tmp_path):
    result = capdr(save(counter(4, 11), tmp_path / "m"), "--engine", engine, "--jobs", 16)
    assert (*answer(result), result.stderr) == (10, "sat\n", "")


def test_statistics_format_1(tmp_path):
    capdr(
        EXAMPLE, "--stats", "stats", "--invariant", "invariant", "--jobs", 1, "--ranker", "baseline"
    )
    statistics = json.loads((tmp_path / "stats").read_text())
    assert (tmp_path / "invariant").read_text() == "c capdr-invariant 1\np cnf 3 1\n-1 -2 0\n"
    expected = {"format": 1, "result": "unsat", "clauses": 1, "literals": 2, "ranker": "baseline"}
    assert statistics.items() >= expected.items()
    seconds = statistics["solve_seconds"] + statistics["check_seconds"]
    assert statistics["objective"] == pytest.approx(seconds + 0.002, abs=0.0003)


def test_one_core_runs_repeat(tmp_path):
    model = save(counter(7, 120, wrap_at=100), tmp_path / "m")
    for name in ("first", "second"):
        capdr(model, name, "--jobs", 1, "--ranker", "random", "--seed", 5)
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()


def test_typos_get_a_hint(tmp_path):
    save(counter(2, 3), tmp_path / "counter.aig")
    assert refusal(capdr("chek", EXAMPLE, "proof")).endswith("did you mean 'capdr check'?")
    assert refusal(capdr("conter.aig")).endswith("did you mean 'counter.aig'?")
    assert refusal(capdr("check", EXAMPLE, "conter.aig")).endswith("did you mean 'counter.aig'?")
    assert "did you mean" not in refusal(capdr("unlike-anything"))
    assert "one of the rankers learned, baseline" in refusal(capdr(EXAMPLE, "--ranker", "best"))


@pytest.mark.parametrize(
    "arguments",
    [
        ["--jobs", "0"],
        ["--time-limit", "nan"],
        ["--seed", "-1"],
        ["--objective", "1,2"],
        ["--max-depth", "-1"],
        ["--top", "main"],
        ["design.sv"],
        ["--each-property", "folder", "--stats", "file"],
        ["--engine", "kind", "--invariant", "i"],
        ["same", "--stats", "same"],
        ["a", "b", "c"],
    ],
)
def test_wrong_usage(arguments):
    result = capdr(EXAMPLE, *arguments)
    assert answer(result) == (2, "")
    assert "Error:" in result.stderr
