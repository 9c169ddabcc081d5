import signal
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=["rlimits", "runexec"])
def limiter(request):
    # In a process of its own, since looking for cgroups may move a process into another one.
    probe = "from runscripts._measure.runexec import is_usable; exit(not is_usable())"
    if request.param == "runexec" and subprocess.call([sys.executable, "-c", probe]):
        pytest.skip("runexec needs writable cgroups")
    return request.param


@pytest.fixture
def options(limiter):
    return ["--no-certificate", *(["--no-cgroups"] if limiter == "rlimits" else [])]


def test_an_answer_counts_only_if_the_tool_ends_in_time(bench, limiter, options):
    result = bench.run("safe", bench.tool("hang"), "--time-limit", 0.3, *options)
    assert (result.record["outcome"], result.record["answer"]) == ("timed out", None)
    assert result.record["run"]["limiter"] == limiter
    assert ("without cgroups" in result.stderr) == (limiter == "rlimits")


@pytest.mark.parametrize(("sleep", "limit", "outcome"), [(0, 30, "unknown"), (60, 1, "timed out")])
def test_a_daemon_ends_with_the_run(bench, options, sleep, limit, outcome):
    tool = bench.tool("daemon", "./noted", sleep)
    assert bench.run("safe", tool, "--time-limit", limit, *options).record["outcome"] == outcome
    [daemon] = bench.lines("noted")
    bench.wait_until(lambda: bench.is_gone(daemon))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_nothing_outlives_the_command(bench, options, number):
    tool = bench.tool("daemon", "./noted", 600)
    process = bench.start("run", "models/safe.aag", *options, "--", *tool)
    bench.wait_until(lambda: bench.lines("noted"))
    process.send_signal(number)
    assert "Traceback" not in process.communicate()[1]
    bench.wait_until(lambda: bench.is_gone(bench.lines("noted")[0]))


def test_the_memory_limit_covers_the_whole_tree(bench, options):
    result = bench.run("safe", bench.tool("three-hogs"), "--memory-limit", 130, *options)
    assert result.record["outcome"] == "out of memory"


@pytest.mark.parametrize("behaviour", ["shared-memory", "spike"])
def test_peak_memory_counts_shared_pages_once_and_misses_no_spike(bench, options, behaviour):
    result = bench.run("safe", bench.tool(behaviour), "--memory-limit", 130, *options)
    assert result.record["outcome"] == "unknown"
    assert 60e6 < result.record["run"]["peak_bytes"] < 130e6


def test_a_refused_allocation_is_out_of_memory(bench):
    result = bench.run("safe", bench.tool("huge-allocation"), "--no-certificate", "--no-cgroups")
    assert result.record["outcome"] == "out of memory"


def test_a_run_gets_only_its_cores(bench, options):
    result = bench.run("safe", bench.tool("stats", "{stats}"), *options)
    assert len(result.record["stats"]["cores"]) == 1


def test_a_crash_names_the_signal_and_the_last_words(bench, options):
    result = bench.run("safe", bench.tool("crash"), *options)
    assert result.record["outcome"] == "crashed"
    assert r"signal 6: \x1b[2Jassertion failed" in result.stderr
    assert "assertion failed" in Path("kept/run.log").read_text()
