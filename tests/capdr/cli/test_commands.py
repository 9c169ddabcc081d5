"""The command as users run it. With CAPDR_BINARY set, these tests run against that file."""

import json
import os
import resource
import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from circuits import chain, counter, pigeonhole
from tools import CAPDR, CONFORMANCE, EXAMPLE, answer, capdr, conformance_cases, refusal, save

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
            assert ("Certifaiger cannot" in result.stderr) == case["file"].startswith("ascii_")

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


@pytest.mark.slow
def test_chain_of_a_million_gates(tmp_path):
    assert answer(capdr(save(chain(10**6), tmp_path / "m"), "--jobs", 1)) == (10, "sat\n")


@pytest.mark.parametrize("path", ["no/such/folder", ".", "model.aig", "x" * 300])
def test_unwritable_path_is_reported_before_solving(path, tmp_path):
    model = save(pigeonhole(), tmp_path / "model.aig")
    assert f"{path}: cannot write" in refusal(capdr(model, "trace", path))
    assert list(tmp_path.iterdir()) == [model]


def test_links_and_devices_are_written_through(tmp_path):
    (tmp_path / "link").symlink_to("target")
    os.mkfifo("pipe")
    with ThreadPoolExecutor(1) as pool:
        piped = pool.submit((tmp_path / "pipe").read_text)
        assert answer(capdr(EXAMPLE, "link", "--stats", "pipe")) == (20, "unsat\n")
    assert json.loads(piped.result())["result"] == "unsat"
    assert stat.S_ISFIFO((tmp_path / "pipe").stat().st_mode)
    assert (tmp_path / "target").read_bytes().startswith(b"aig ")


@pytest.mark.skipif("CAPDR_BINARY" in os.environ, reason="the binary could not unpack itself")
def test_full_disk_leaves_earlier_files_whole(tmp_path):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))

    (old := tmp_path / "witness").write_text("earlier")
    result = capdr(EXAMPLE, "witness", "--invariant", "invariant", preexec_fn=limit_file_size)
    assert "witness: cannot write" in refusal(result)
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "earlier")


def test_standard_output_can_take_a_file_and_the_verdict(tmp_path):
    with (tmp_path / "out").open("w") as stream:
        subprocess.run([*CAPDR, EXAMPLE, "--stats", "/dev/stdout"], stdout=stream)
    statistics, _, verdict = (tmp_path / "out").read_text().rstrip().rpartition("\n")
    assert json.loads(statistics)["result"] == verdict == "unsat"


def test_typos_get_a_hint(tmp_path):
    save(counter(2, 3), tmp_path / "counter.aig")
    assert refusal(capdr("chek", EXAMPLE, "proof")).endswith("did you mean 'capdr check'?")
    assert refusal(capdr("conter.aig")).endswith("did you mean 'counter.aig'?")
    assert refusal(capdr("check", EXAMPLE, "conter.aig")).endswith("did you mean 'counter.aig'?")
    assert "did you mean" not in refusal(capdr("unlike-anything"))
    assert "one of the rankers learned, baseline" in refusal(capdr(EXAMPLE, "--ranker", "best"))


def test_full_device_gives_no_verdict():
    assert "No space left" in refusal(capdr(EXAMPLE, "/dev/full"))


@pytest.mark.parametrize(
    "arguments",
    [
        ["--jobs", "0"],
        ["--time-limit", "nan"],
        ["--seed", "-1"],
        ["--objective", "1,2"],
        ["--max-depth", "3"],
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
