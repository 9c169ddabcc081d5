"""The tutorial's commands, as typed, print what it shows."""

import re
import shlex
import subprocess

import pytest
from tools import CAPDR, ROOT, needs_reference_tools

pytest.importorskip("pyslang")
pytestmark = pytest.mark.slow

PAGE = (ROOT / "docs" / "tutorial.md").read_text()
SESSIONS = re.findall(r"```console\n(.*?)```", PAGE, re.DOTALL)


def assert_as_shown(sessions, folder):
    lines = "".join(sessions).splitlines()
    commands = [line.removeprefix("$ ") for line in lines if line.startswith("$ ")]
    script = "\n".join([f'capdr() {{ {shlex.join(CAPDR)} "$@" --jobs 1; }}', *commands])
    script = script.replace("capdr check", f"{shlex.join(CAPDR)} check")
    (folder / "examples").symlink_to(ROOT / "examples")
    run = {"cwd": folder, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "timeout": 120}
    printed = subprocess.run(["bash", "-c", script], text=True, **run).stdout
    assert sorted(printed.splitlines()) == sorted(line for line in lines if line[:2] != "$ ")


def test_up_to_our_own_check(tmp_path):
    assert_as_shown(SESSIONS[:-1], tmp_path)
    assert "b111 " in (tmp_path / "tutorial" / "bug.vcd").read_text()
    [excerpt] = re.findall(r"```systemverilog\n(.*?)```", PAGE, re.DOTALL)
    assert excerpt in (ROOT / "examples" / "occupancy.sv").read_text()


@needs_reference_tools
def test_with_certifaiger(tmp_path):
    assert_as_shown(SESSIONS, tmp_path)
