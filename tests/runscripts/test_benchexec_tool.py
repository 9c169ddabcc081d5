import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

BENCHMARK = """<benchmark tool="runscripts.benchexec_tool">
  <rundefinition><option name="--jobs">1</option></rundefinition>
  <tasks><include>tasks/*</include></tasks>
</benchmark>"""
# Each task holds the exit status and the answer that this stand-in gives.
CAPDR = """[ "$1" = --version ] && echo capdr 0.1.0 && exit
[ "$1 $2 $4 $5" = "--jobs 1 certificate.sat certificate.aig" ] || exit 2
read -r status answer <"$3"; echo "$answer"; echo a remark >&2; exit "$status"
"""
STATUSES = {
    "10 sat": "false",
    "20 unsat": "true",
    "0 unknown": "unknown",
    "3 unknown": "ERROR (certificate rejected)",
    "1": "ERROR (bad input)",
    "20 sat": "ERROR (20)",
}


def test_benchexec_runs_capdr_through_the_module(bench):
    bench.script("bin/capdr", CAPDR)
    Path("tasks").mkdir()
    for task in STATUSES:
        Path("tasks", task).write_text(task + "\n")
    Path("capdr.xml").write_text(BENCHMARK)
    command = [sys.executable, "-m", "benchexec.benchexec", "capdr.xml", "--no-container"]
    command += ["--tool-directory", "bin", "--no-compress-results"]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode and "cgroup" in result.stderr.lower():
        pytest.skip("BenchExec needs writable cgroups")
    assert result.returncode == 0, result.stderr
    [results] = map(ElementTree.parse, Path("results").glob("*.xml"))
    assert results.getroot().get("version") == "0.1.0"
    assert {
        Path(run.get("name")).name: run.find("column[@title='status']").get("value")
        for run in results.iter("run")
    } == STATUSES
