import base64
import gzip
import json
import os
import resource
import subprocess
import time
from pathlib import Path

import pytest
from circuits import counter, parity
from tools import CAPDR, EXAMPLE, answer, capdr, refusal, save

pytestmark = pytest.mark.slow

SAFE = counter(6, 60, wrap_at=50)


def log_lines():
    return gzip.decompress(Path("log").read_bytes()).decode().splitlines()


def rewrite_log(lines):
    Path("log").write_bytes(gzip.compress("".join(f"{line}\n" for line in lines).encode()))


@pytest.fixture
def logged(tmp_path):
    model = save(SAFE, tmp_path / "model")
    assert capdr(model, "first", "--replay-log", "log", "--engine", "pdr").returncode == 20
    return model


@pytest.mark.parametrize(
    ("circuit", "options"),
    [
        (SAFE, ["--engine", "pdr", "--ranker", "random", "--seed", 7, "--minimize", "msis"]),
        (SAFE, ["--engine", "pdr-local", "--backend", "pysat", "--time-limit", 60]),
        (SAFE, ["--jobs", 16]),
        (parity(6), ["--engine", "pdr", "--auxiliary", "extension"]),
        (counter(4, 11), ["--engine", "bmc", "--max-depth", 20]),
        (counter(4, 11), ["--engine", "kind"]),
        (counter(13, 8000), ["--jobs", 1]),
    ],
)
def test_a_replay_gives_the_same_certificate(circuit, options, tmp_path):
    model = save(circuit, tmp_path / "model")
    solved = capdr(model, "first", "--replay-log", "log", "--stats", "stats", *options)
    assert json.loads(log_lines()[0])["engine"] == json.loads(Path("stats").read_text())["engine"]
    moved = model.rename("moved")
    assert answer(capdr("replay", moved, "log", "second")) == (0, solved.stdout)
    assert Path("first").read_bytes() == Path("second").read_bytes()
    assert {path.name for path in tmp_path.iterdir()} == {
        "moved",
        "log",
        "stats",
        "first",
        "second",
    }


def test_the_first_divergence_is_named(logged):
    lines = log_lines()
    number = next(n for n, line in enumerate(lines) if n > 20 and ",null," in line)
    lines[number] = lines[number].replace("null", "[]")
    rewrite_log(lines)
    result = capdr("replay", logged, "log", "second")
    assert answer(result) == (3, "unknown\n")
    assert f"diverges at line {number + 1}: the log has {lines[number]}" in result.stderr
    assert not Path("second").exists()


def test_another_model_or_certificate_is_a_divergence(logged):
    assert "written for another model" in capdr("replay", EXAMPLE, "log").stderr
    *lines, last = log_lines()
    rewrite_log([*lines, json.dumps({**json.loads(last), "certificate": "0"})])
    result = capdr("replay", logged, "log")
    assert (result.returncode, "the certificate differs" in result.stderr) == (3, True)


def test_a_truncated_log_replays_to_its_end(logged):
    whole = Path("log").read_bytes()
    Path("log").write_bytes(whole[: len(whole) * 3 // 4])
    result = capdr("replay", logged, "log")
    assert answer(result) == (0, "unknown\n")
    assert "the log is truncated" in result.stderr


def test_the_log_of_a_stopped_run_replays(tmp_path):
    model = save(counter(60, 2**59), tmp_path / "model")
    log = Path("log")
    with subprocess.Popen([*CAPDR, model, "--replay-log", log, "--jobs", "1"]) as run:
        while run.poll() is None and not (log.exists() and log.stat().st_size > 5000):
            time.sleep(0.02)
        run.terminate()
    assert run.returncode == 0
    assert "the log is truncated" in capdr("replay", model, "log").stderr


@pytest.mark.skipif("CAPDR_BINARY" in os.environ, reason="the binary could not unpack itself")
def test_a_full_disk_costs_the_log_but_not_the_answer(tmp_path):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    model = save(SAFE, tmp_path / "model")
    result = capdr(model, "--replay-log", "log", "--engine", "pdr", preexec_fn=limit_file_size)
    assert (result.returncode, "the replay log ends early" in result.stderr) == (20, True)
    assert answer(capdr("replay", model, "log")) == (0, "unknown\n")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"capdr-replay": 4}, "needs a newer CAPDR"),
        ({"engine": "magic"}, "header is damaged"),
        ({"options": None}, "header is damaged"),
        ({"weights": {"cp1": {"luck": 1}}}, "no feature 'luck'"),
    ],
)
def test_a_damaged_header_is_refused(change, cause, logged):
    first, *rest = log_lines()
    rewrite_log([json.dumps(json.loads(first) | change), *rest])
    assert cause in refusal(capdr("replay", logged, "log"))


@pytest.mark.parametrize(
    "lemmas", [None, [[1]], [[0, []]], [[1.0, []]], [[10**9, []]], [[1, [10**9]]], [[1, ["4"]]]]
)
def test_damaged_imports_are_refused(lemmas, logged):
    first, *rest = log_lines()
    rewrite_log([first, json.dumps(["import", lemmas]), *rest])
    assert "log: line 2: the imported lemmas are damaged" in refusal(capdr("replay", logged, "log"))


def test_other_files_are_no_logs():
    Path("empty").touch()
    assert "not a replay log" in refusal(capdr("replay", EXAMPLE, EXAMPLE))
    assert "empty: line 1" in refusal(capdr("replay", EXAMPLE, "empty"))


@pytest.mark.parametrize("number", [1, 2])
def test_an_old_log_opens_and_names_the_version_that_repeats_it(number):
    lines = (Path(__file__).with_name(f"format-{number}") / "mutex.jsonl").read_text().splitlines()
    first = json.loads(lines[0])
    rewrite_log([json.dumps(first | {"preprocessed": "0"}), *lines[1:]])
    result = capdr("replay", EXAMPLE, "log")
    assert answer(result) == (3, "unknown\n")
    assert f"written by capdr {first['versions']['capdr']} with python-sat" in result.stderr


def test_a_log_of_format_2_replays_where_the_search_is_unchanged():
    log = Path(__file__).with_name("format-2") / "mutex.jsonl"
    rewrite_log(log.read_text().splitlines())
    assert answer(capdr("replay", EXAMPLE, "log")) == (0, "unsat\n")


@pytest.mark.parametrize("engine", ["pdr", "since-removed"])
def test_another_version_checks_the_logs_own_certificate(engine, logged):
    first, *events, last = log_lines()
    older = json.dumps(json.loads(first) | {"versions": {"capdr": "0.4.9"}, "engine": engine})
    rewrite_log([older, *events[5:], last])
    result = capdr("replay", logged, "log", "second")
    assert answer(result) == (0, "unsat\n")
    assert "written by capdr 0.4.9, which can repeat it" in result.stderr
    assert Path("first").read_bytes() == Path("second").read_bytes()
    forged = json.loads(last) | {"bytes": base64.b64encode(b"aag 0 0 0 0 0 1\n0\n").decode()}
    rewrite_log([older, *events[5:], json.dumps(forged)])
    assert answer(capdr("replay", logged, "log")) == (3, "unknown\n")
