import hashlib
import shutil
import sys
from pathlib import Path

import pytest

from witness.text import compress

pytestmark = pytest.mark.slow


@pytest.fixture(params=["tools", "script"])
def checker(request):
    if request.param == "tools":
        return request.getfixturevalue("bare_tools")
    helper = shutil.which("check_unsat") or pytest.skip("Certifaiger's scripts are not on PATH")
    return Path(helper).with_name("check")


def test_certifaiger_accepts_true_certificates_and_rejects_false_ones(bench, checker):
    bench.model("models/a b;$(c).aag", safe=False)
    Path("list.csv").write_text("file,expected\nmodels/safe.aag,unsat\nmodels/a b;$(c).aag,sat\n")
    tools = {"good": bench.tool("solve"), "bad": bench.tool("lie")}
    result = bench(*bench.campaign("list.csv", "--checker", checker, checked=True, **tools))
    assert sorted((r["tool"], r["answer"], r["outcome"]) for r in bench.records()) == [
        ("bad", "sat", "rejected"),
        ("bad", "unsat", "rejected"),
        ("good", "sat", "certified"),
        ("good", "unsat", "certified"),
    ]
    assert result.returncode == 3
    assert result.stdout.count("rejected on") == result.stdout.count("contradiction on") == 2
    assert {path.suffix for path in Path("out/logs/bad").iterdir()} == {".log", ".sat", ".aig"}
    assert {path.suffix for path in Path("out/logs/good").iterdir()} == {".log"}


@pytest.mark.parametrize("suffix", [".gz", ".xz"])
@pytest.mark.parametrize(("outcome", "bad"), [("certified", 2), ("rejected", 4)])
def test_a_compressed_model_is_judged_like_a_plain_one(bench, checker, suffix, outcome, bad):
    path = Path(f"model.aag{suffix}")
    path.write_bytes(compress(f"aag 2 1 1 1 0 1\n2\n4 4\n2\n{bad}\n".encode(), path))
    tool = ["sh", "-c", r'printf "1\nb0\n0\n1\n.\n" >"$2"; echo sat', "sh"]
    bench(*bench.campaign(path, "--checker", checker, checked=True, tool=tool))
    assert [record["outcome"] for record in bench.records()] == [outcome]


def test_the_checker_sees_the_original_model(bench, bare_tools, monkeypatch):
    monkeypatch.setenv("PATH", str(bare_tools))
    result = bench.run("unsafe", bench.tool("rewrite-model"))
    assert (result.stdout, result.returncode) == ("rejected\n", 3)


def test_the_record_identifies_model_and_certificate(bench, stand_in_checker):
    result = bench.run("safe", bench.tool("solve"), "--checker", stand_in_checker("exit 0"))
    assert (result.stdout, result.returncode) == ("certified\n", 0)
    model, certificate = Path("models/safe.aag").read_bytes(), Path("kept/run.aig").read_bytes()
    assert result.record["model_sha256"] == hashlib.sha256(model).hexdigest()
    assert result.record["certificate"] == {
        "sha256": hashlib.sha256(certificate).hexdigest(),
        "bytes": len(certificate),
    }


def test_some_answers_never_reach_the_checker(bench, stand_in_checker):
    tools = {
        "missing": bench.tool("say", "sat"),
        "both": bench.tool("say", "sat", "unsat"),
        "swapped": bench.tool("trace-as-witness"),
        "chatty": bench.tool("say", "not sat", "unsatisfied"),
    }
    lenient = stand_in_checker("exit 0")
    bench(*bench.campaign("models/unsafe.aag", "--checker", lenient, checked=True, **tools))
    assert {r["tool"]: (r["outcome"], r["detail"]) for r in bench.records()} == {
        "missing": ("rejected", "the tool wrote no certificate"),
        "both": ("rejected", "the tool printed both sat and unsat"),
        "swapped": ("rejected", "the certificate is not one for unsat"),
        "chatty": ("unknown", ""),
    }


def test_the_checker_has_its_own_limit(bench, stand_in_checker):
    options = ["--checker", stand_in_checker("sleep 60"), "--check-time-limit", 0.1]
    assert bench.run("safe", bench.tool("solve"), *options).stdout == "checker timed out\n"


def test_a_missing_checker_comes_with_advice(bench, monkeypatch):
    bench.script("bin/check", "exit 0")  # Some other program of that name.
    monkeypatch.setenv("PATH", str(Path("bin").absolute()))
    line = bench.refusal("run", "models/safe.aag", "--", *bench.tool("solve"))
    assert "no external checker" in line
    assert "github.com/Froleyks/certifaiger" in line


@pytest.mark.parametrize(("status", "fault"), [(0, "accepts an invalid"), (1, "rejects a valid")])
def test_a_broken_checker_is_refused(bench, status, fault):
    bench.script("bin/certifaiger", "echo 0.0")
    bench.script("bin/check", f"exit {status}")
    arguments = ["run", "models/safe.aag", "--checker", "bin/check", "--", *bench.tool("solve")]
    assert fault in bench.refusal(*arguments)


def test_bad_paths_are_named(bench):
    Path("text").write_text("neither a program nor a script")
    Path("text").chmod(0o755)
    assert "absent.aig: No such file" in bench.refusal("run", "absent.aig", "--", "true")
    assert "./absent: no such exec" in bench.refusal("run", "models/safe.aag", "--", "./absent")
    assert "text: cannot run" in bench.refusal("run", "models/safe.aag", "--", "./text")
    arguments = ["run", "models/safe.aag", "--no-certificate", "--out", "models", "--", "true"]
    assert "models: holds files already" in bench.refusal(*arguments)


@pytest.mark.parametrize("limit", ["0", "nan", "inf"])
def test_a_senseless_time_limit_is_wrong_usage(bench, limit):
    assert bench("run", "models/safe.aag", "--time-limit", limit, "--", "true").returncode == 2


def test_a_missing_extra_is_named(bench, monkeypatch):
    monkeypatch.setitem(sys.modules, "jinja2", None)
    assert "pip install '.[bench]'" in bench.refusal("report", "out")
