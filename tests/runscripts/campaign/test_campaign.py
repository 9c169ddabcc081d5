import json
import signal
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow


def test_tools_and_seeds_take_turns_on_each_model(bench):
    tools = {
        "a": bench.tool("stats", "{stats}", "{seed}", "$HOME *"),
        "b": bench.tool("say", "sat"),
    }
    result = bench(*bench.campaign("models", "--seed", 1, "--seed", 2, "--parallel", 1, **tools))
    records = bench.records()
    assert [(r["model"], r["tool"], r["seed"]) for r in records] == [
        *(("safe.aag", "a", 1), ("safe.aag", "a", 2), ("safe.aag", "b", None)),
        *(("unsafe.aag", "a", 2), ("unsafe.aag", "b", None), ("unsafe.aag", "a", 1)),
    ]
    assert records[1]["stats"]["words"] == ["2", "$HOME *"]
    assert {r["outcome"] for r in records} == {"unchecked"}
    assert all(f"\n{r['answer']}\n" in Path("out", r["log"]).read_text() for r in records)
    assert json.loads(Path("out/campaign.json").read_text())["tools"][0]["version"] == "fake 1.2"
    assert "6/6" in result.stderr
    assert result.returncode == 3
    assert result.stdout.count("contradiction on") == 1
    # With nothing to decide the dispute on safe.aag, it counts for nobody.
    assert {line.split()[-6] for line in result.stdout.splitlines()[1:4]} == {"1"}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_killed_campaign_resumes_with_nothing_lost_or_repeated(bench, number):
    bench.model("models/stuck.aag", comment="slow")
    tool = bench.tool("gate", "./noted", "./open")
    arguments = bench.campaign("models", "--parallel", 1, t=tool)
    process = bench.start(*arguments)
    bench.wait_until(lambda: len(bench.lines("noted")) == 2 and bench.records())
    assert "another command is running" in bench.refusal(*arguments)
    process.send_signal(number)
    assert "Traceback" not in process.communicate()[1]
    bench.wait_until(lambda: all(map(bench.is_gone, bench.lines("noted"))))
    [finished] = bench.records()
    with Path("out/records.jsonl").open("a") as journal:
        journal.write('{"format": 1, "tool": "t", "se')
    assert "unfinished: 1 of 3" in bench("report", "out").stdout

    Path("open").touch()
    assert bench(*arguments).returncode == 0
    assert bench.records()[0] == finished
    assert [r["model"] for r in bench.records()] == ["safe.aag", "stuck.aag", "unsafe.aag"]
    assert len(bench.lines("noted")) == 4  # Only the interrupted run started twice.


def test_resuming_with_a_change_is_refused(bench):
    bench.script("tool", "echo unsat")
    arguments = bench.campaign("models/safe.aag", t=["./tool"])
    assert bench(*arguments).returncode == 0
    journal = Path("out/records.jsonl").read_bytes()
    assert "limits.seconds was 30.0 and is now 5.0" in bench.refusal(*arguments, "--time-limit", 5)
    bench.model("models/safe.aag", comment="edited")
    assert "models[0].sha256 was" in bench.refusal(*arguments)
    bench.script("tool", "echo unsat # rebuilt")
    assert "tools[0].sha256 was" in bench.refusal(*arguments)
    assert Path("out/records.jsonl").read_bytes() == journal


def test_a_foreign_folder_is_left_alone(bench):
    arguments = [*bench.campaign("models", t=["true"]), "--out", "models"]
    assert "models: holds files but no campaign.json" in bench.refusal(*arguments)
    assert len([*Path("models").iterdir()]) == 2


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--tool", "t=true"], "defined twice"),
        (["--tool", "true"], "write NAME=COMMAND"),
        (["--tool", "../u=true"], "write NAME=COMMAND"),
        (["--tool", "u=say 'it"], "No closing quotation"),
        (["--no-certificate", "u"], "no --tool has that name"),
        (["--seed", "1"], "no command contains {seed}"),
        (["--parallel", "2", "--scheduler", "tcp://127.0.0.1:0"], "does not go with"),
    ],
)
def test_wrong_usage_writes_nothing(bench, options, complaint):
    result = bench(*bench.campaign("models", *options, t=["true"]))
    assert result.returncode == 2
    assert complaint in result.stderr
    assert not Path("out").exists()
