import json
import signal
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from tools import CAPDR, ROOT, answer, capdr, refusal

JOB = ROOT / "examples" / "handshake.sby"
ENDLESS = """
[tasks]
one
two
[options]
mode prove
{}
[script]
read -formal top.v
[file top.v]
module top(input clk);
  reg [63:0] n = 1;
  always @(posedge clk) n <= n * 5 + 1;
  always @* assert (n != 64'h123456789abcdef);
endmodule
"""


def test_the_example_runs_as_the_manual_shows():
    result = capdr("job", JOB, "--jobs", 1, "--junit", "report.xml")
    assert result.returncode == 0, result.stderr
    assert f"$ capdr job examples/handshake.sby\n{result.stdout}```" in (
        (ROOT / "docs" / "jobs.md").read_text()
    )
    assert "prompt at handshake.sv:28 fails in step 4" in result.stderr
    assert Path("handshake.capdr/impatient/all.vcd").exists()
    for task, verdict in {"safe": "unsat", "impatient": "sat", "twice": "sat"}.items():
        folder = Path("handshake.capdr", task)
        table = json.loads((folder / "results.json").read_text())
        [row] = table["properties"] + table["covers"]
        checked = capdr("check", folder / row["model"], folder / row["certificate"])
        assert answer(checked) == (0, f"{verdict}\n")
    report = ElementTree.parse("report.xml").getroot()
    assert (report.get("tests"), report.get("failures")) == ("4", "0")


def test_the_status_tells_surprises_from_errors():
    text = JOB.read_text().replace("\nhandshake.sv", f"\n{JOB.with_suffix('.sv')}")
    Path("a.sby").write_text(text.replace("impatient: expect fail", "").replace("safe: mode", "#"))
    assert answer(capdr("job", "a.sby", "impatient")) == (4, "impatient: FAIL\n")
    assert answer(capdr("job", "a.sby", "safe", "twice")) == (1, "safe: ERROR\ntwice: PASS\n")
    assert "the tasks are safe, impatient" in refusal(capdr("job", "a.sby", "save"))
    assert "cannot read" in refusal(capdr("job", "b.sby"))
    assert answer(capdr("job", "a.sby", "--list-tasks")) == (0, "safe\nimpatient\nserved\ntwice\n")


def test_only_the_jobs_own_timeout_can_be_expected():
    Path("a.sby").write_text(ENDLESS.format("timeout 1\nexpect timeout"))
    assert answer(capdr("job", "a.sby", "one", "--jobs", 1)) == (0, "one: UNKNOWN\n")
    assert answer(capdr("job", "a.sby", "one", "--time-limit", 0.3)) == (4, "one: UNKNOWN\n")


def test_a_signal_ends_all_tasks():
    Path("a.sby").write_text(ENDLESS.format(""))
    command = [*CAPDR, "job", "a.sby", "--jobs", "1", "-v"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGTERM)
        assert process.communicate(timeout=60)[0] == b"one: UNKNOWN\ntwo: UNKNOWN\n"
    assert process.returncode == 4
