"""Limits and signals, in the middle of a SAT call that would take hours."""

import os
import pty
import re
import signal
import subprocess
import time
from contextlib import suppress

import psutil
import pytest
from circuits import chain, counter, pigeonhole
from tools import CAPDR, EXAMPLE, capdr, save

pytestmark = pytest.mark.slow


class Run:
    def __init__(self, folder, model, *options, hangup=signal.SIG_DFL):
        self.folder, self.scratch = folder, folder / "scratch"
        self.scratch.mkdir()
        self.process = subprocess.Popen(
            [*CAPDR, save(model, folder / "model"), folder / "certificate", *map(str, options)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env={**os.environ, "TMPDIR": str(self.scratch)},
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGHUP, hangup),
        )

    def members(self):
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error, ProcessLookupError):
                if os.getsid(process.pid) == self.process.pid and process.status() != "zombie":
                    found.append(process)
        return found

    def busy_workers(self, count):
        def find():
            with suppress(psutil.Error):
                leaves = [member for member in self.members() if not member.children()]
                busy = [leaf for leaf in leaves if leaf.cpu_times().user > 0.05]
                return len(leaves) > 1 and len(busy) >= count and busy

        return eventually(find)

    def ends_unknown(self):
        stdout, stderr = self.process.communicate(timeout=60)
        assert (self.process.returncode, stdout) == (0, "unknown\n"), stderr
        assert "Traceback" not in stderr
        assert not self.members()
        assert {path.name for path in self.folder.rglob("*")} == {"model", "scratch"}
        return stderr


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


@pytest.fixture
def start(tmp_path):
    runs = []
    yield lambda *words, **named: runs.append(Run(tmp_path, *words, **named)) or runs[-1]
    for run in runs:
        for member in run.members():
            member.kill()
        run.process.communicate()


@pytest.mark.parametrize("options", [[], ["--backend", "pysat"], ["--engine", "bmc"]])
def test_time_limit(start, options):
    assert (
        "time limit of 0.7 s" in start(pigeonhole(), "--time-limit", 0.7, *options).ends_unknown()
    )


@pytest.mark.parametrize("send", [os.kill, os.killpg])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_signals(start, number, send):
    run = start(pigeonhole(), "--jobs", 2)
    run.busy_workers(2)
    send(run.process.pid, number)
    assert f"stopped by {number.name}" in run.ends_unknown()


def test_nohup_is_respected(start):
    run = start(pigeonhole(), "--jobs", 2, hangup=signal.SIG_IGN)
    run.busy_workers(2)
    run.process.send_signal(signal.SIGHUP)
    run.process.terminate()
    assert "stopped by SIGTERM" in run.ends_unknown()


def test_the_parent_may_ignore_sigchld():
    result = capdr(EXAMPLE, preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
    assert (result.returncode, result.stdout, result.stderr) == (20, "unsat\n", "")


def test_no_worker_outlives_sigkill(start):
    run = start(pigeonhole(), "--jobs", 2)
    run.busy_workers(2)
    run.process.kill()
    assert eventually(lambda: not run.members())


def test_memory_limit(start):
    run = start(chain(10**6), "--memory-limit", 100)
    assert "memory limit of 100 MB" in run.ends_unknown()


def test_crashed_workers(start):
    run = start(pigeonhole(), "--jobs", 2)
    victims = run.busy_workers(2)
    for victim in victims:
        victim.kill()
    assert "crashed: Killed; it starts again" in run.process.stderr.readline()
    eventually(lambda: len({*run.busy_workers(2)} - {*victims}) >= 2)
    run.process.terminate()
    assert "stopped by SIGTERM" in run.ends_unknown()


def shown(*arguments, until=None, terminal=False):
    """All that the command prints. It is stopped once that matches the pattern."""
    reader, writer = pty.openpty() if terminal else os.pipe()
    command, environment = [*CAPDR, *map(str, arguments)], {**os.environ, "TERM": "xterm"}
    text = ""
    with subprocess.Popen(command, stdout=writer, stderr=writer, env=environment) as process:
        os.close(writer)
        with suppress(OSError), os.fdopen(reader, "rb", buffering=0) as stream:
            while chunk := stream.read(4096):
                text += chunk.decode()
                if until and re.search(until, text):
                    process.terminate()
    return text


def test_progress(tmp_path):
    run = [save(counter(60, 2**59), tmp_path / "m"), "--engine", "pdr"]
    line, ending = r"\d+ s, \d+ MB: pdr depth \d+ \(\d+ lemmas\)", "capdr: stopped by SIGTERM"
    assert re.search(f"^capdr: {line}$", shown(*run, "-v", until=line), re.MULTILINE)
    on_a_terminal = shown(*run, until=line, terminal=True)
    assert re.search(f"\r\x1b\\[K{line}\r\x1b\\[K{ending}", on_a_terminal)
    limited, ending = [*run, "--time-limit", 1.5], "capdr: the time limit of 1.5 s is reached"
    ending += r"(; every property holds up to step \d+)?"
    assert re.fullmatch(f"{ending}\nunknown\n", shown(*limited))
    assert re.fullmatch(f"{ending}\r\nunknown\r\n", shown(*limited, "-q", terminal=True))


def test_many_copies_at_once(tmp_path):
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    copies = [subprocess.Popen([*CAPDR, EXAMPLE], env=environment) for _ in range(8)]
    assert [copy.wait() for copy in copies] == [20] * 8
    assert not list(tmp_path.iterdir())
