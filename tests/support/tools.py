"""Runs our command and the competition's reference tools."""

import csv
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest

from witness import read_model
from witness.builder import Builder
from witness.writer import format_aiger

ROOT = Path(__file__).parents[2]
CONFORMANCE = ROOT / "tests" / "conformance"
EXAMPLE = ROOT / "examples" / "mutex.aag"
# -P keeps a checkout in the working directory from hiding the installed package.
CAPDR = (
    [os.environ["CAPDR_BINARY"]]
    if "CAPDR_BINARY" in os.environ
    else [sys.executable, "-Pm", "capdr"]
)

_REFERENCE_TOOLS = ("certifaiger", "aigsplit", "aigtocnf", "aigsim", "kissat")
HAS_REFERENCE_TOOLS = all(map(shutil.which, _REFERENCE_TOOLS))
needs_reference_tools = pytest.mark.skipif(
    not HAS_REFERENCE_TOOLS, reason=f"needs {', '.join(_REFERENCE_TOOLS)}"
)


def conformance_cases(name):
    with (CONFORMANCE / name).open(newline="") as stream:
        return list(csv.DictReader(stream))


def save(circuit, path):
    path.write_bytes(format_aiger(circuit, binary=path.suffix != ".aag"))
    return path


def capdr(*arguments, **options):
    command = [*CAPDR, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


def in_own_mounts(mounts, *command):
    """Runs the command in a mount namespace of its own, after the shell commands `mounts`."""
    unshare = ["unshare", "--mount", *["--map-root-user"] * bool(os.geteuid()), "sh", "-c"]
    if not shutil.which("unshare") or subprocess.run([*unshare, mounts]).returncode:
        pytest.skip("needs a mount namespace")
    script = [f'{mounts} && exec "$@"', "sh", *map(str, command)]
    return subprocess.run([*unshare, *script], capture_output=True, text=True, timeout=120)


def answer(result):
    return result.returncode, result.stdout


def refusal(result):
    assert answer(result) == (1, ""), result.stderr
    [line] = result.stderr.splitlines()
    return line


def certifaiger_accepts(model, witness):
    with tempfile.TemporaryDirectory() as folder:

        def status(*command):
            return subprocess.run(command, cwd=folder, capture_output=True).returncode

        if status("certifaiger", model, witness, "all.aig"):
            return False
        # One formula for all obligations takes three processes, where aigsplit's parts take twenty.
        obligations = read_model(Path(folder, "all.aig"))
        assert len(obligations.outputs) >= 5
        builder = Builder(obligations)
        any_fails = builder.any_of(obligations.outputs)
        save(replace(builder.finish(), outputs=[any_fails], symbols={}), Path(folder, "any.aig"))
        assert status("aigtocnf", "any.aig", "cnf") == 0
        return status("kissat", "-q", "cnf") == 20


def aigsim_accepts(model, trace, outputs_are_bad=False):
    command = ["aigsim", *(["-m"] if outputs_are_bad else []), "-w", "-2", model, trace]
    output = subprocess.run(command, capture_output=True).stdout
    return bool(re.search(rb"Trace is a witness for: \{ [bj]", output))
