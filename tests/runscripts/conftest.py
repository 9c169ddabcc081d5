import json
import shlex
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from runscripts.cli import main

SAFE = "aag 1 0 1 0 0 1\n2 2\n2\n"
UNSAFE = "aag 1 0 1 0 0 1\n2 3\n2\n"
MODEST_LIMITS = ["--time-limit", "30", "--memory-limit", "1000", "--cores", "1"]


class Bench:
    """The command line, in a temporary working directory that holds two models."""

    def __init__(self, capfd):
        self.capfd = capfd
        self.started = []
        self.model("models/safe.aag")
        self.model("models/unsafe.aag", safe=False)

    def __call__(self, *arguments):
        with pytest.raises(SystemExit) as end:
            main([*map(str, arguments)])
        stdout, stderr = self.capfd.readouterr()
        status = end.value.code
        if isinstance(status, str):
            status, stderr = 1, f"{stderr}{status}\n"
        return subprocess.CompletedProcess(arguments, status, stdout, stderr)

    def start(self, *arguments):
        as_background_job = ["sh", "-c", 'trap "" INT; exec "$@"', "sh"]
        command = [*as_background_job, sys.executable, "-m", "runscripts.cli", *map(str, arguments)]
        self.started.append(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        return self.started[-1]

    def refusal(self, *arguments):
        result = self(*arguments)
        assert (result.returncode, result.stdout) == (1, "")
        [line] = result.stderr.splitlines()
        return line

    def run(self, model, command, *options):
        shutil.rmtree("kept", ignore_errors=True)
        path = f"models/{model}.aag"
        result = self("run", path, "--out", "kept", *MODEST_LIMITS, *options, "--", *command)
        assert result.stdout, result.stderr
        result.record = json.loads(Path("kept/record.json").read_text())
        assert result.stdout == result.record["outcome"] + "\n"
        return result

    @staticmethod
    def campaign(models, *options, checked=False, **tools):
        """Return the arguments of a campaign into the folder `out`."""
        arguments = ["campaign", models, "--out", "out", "--no-cgroups", *MODEST_LIMITS, *options]
        for name, command in tools.items():
            arguments += ["--tool", f"{name}={shlex.join(command)}"]
            arguments += [] if checked else ["--no-certificate", name]
        return arguments

    @staticmethod
    def tool(*arguments):
        script = Path(__file__).with_name("fake_tool.py")
        return [sys.executable, "-I", "-S", str(script), *map(str, arguments)]

    @staticmethod
    def model(name, safe=True, comment=""):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text((SAFE if safe else UNSAFE) + f"c\n{comment}\n")

    @staticmethod
    def script(name, body):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(f"#!/bin/sh\n{body}\n")
        Path(name).chmod(0o755)

    @staticmethod
    def lines(name):
        return Path(name).read_text().split("\n")[:-1] if Path(name).exists() else []

    def records(self):
        return [json.loads(line) for line in self.lines("out/records.jsonl")]

    @staticmethod
    def wait_until(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, "the awaited state never came"
            time.sleep(0.02)

    @staticmethod
    def is_gone(noted_process):
        pid, folder = noted_process.split(" ", 1)
        with suppress(psutil.NoSuchProcess):
            if psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE:
                return False
        return not Path(folder).exists()


@pytest.fixture
def bench(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    handler = signal.getsignal(signal.SIGTERM)
    bench = Bench(capfd)
    yield bench
    signal.signal(signal.SIGTERM, handler)
    for process in bench.started:
        with process:
            process.kill()


@pytest.fixture
def bare_tools(tmp_path):
    """A folder with Certifaiger's tools, and without its scripts."""
    folder = tmp_path / "bare tools"
    folder.mkdir()
    for name in ("certifaiger", "aigsplit", "aigtocnf", "aigsim", "kissat"):
        (folder / name).symlink_to(shutil.which(name) or pytest.skip(f"{name} is not on PATH"))
    return folder


@pytest.fixture
def stand_in_checker(bench):
    """Make a checker that passes the start-up trial, and then runs the given shell code."""

    def make(body):
        bench.script("stand-in/certifaiger", "echo 0.0")
        trial = 'case "$1" in *trial*) exec grep -qx "2 2" "$1";; esac'
        bench.script("stand-in/check", f"{trial}\n{body}")
        return "stand-in/check"

    return make


@pytest.fixture
def stored_campaign(bench):
    """A campaign as release 0.1 stored it. Every later release must open it."""
    return Path(shutil.copytree(Path(__file__).with_name("format-1"), "stored"))
