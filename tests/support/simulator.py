"""Runs Icarus Verilog."""

import shutil
import subprocess

import pytest

HAS_SIMULATOR = bool(shutil.which("iverilog"))
needs_simulator = pytest.mark.skipif(not HAS_SIMULATOR, reason="needs Icarus Verilog")


class UnreadableError(Exception):
    """The simulator lacks something that the design uses."""


def simulate(files, *options):
    """The lines that it prints."""
    command = ["iverilog", "-g2012", "-o", "simulation", *options, *map(str, files)]
    compiled = subprocess.run(command, capture_output=True, text=True, timeout=60)
    if compiled.returncode:
        raise UnreadableError(compiled.stderr)
    ran = subprocess.run(["vvp", "-n", "simulation"], capture_output=True, text=True, timeout=60)
    return (ran.stdout + ran.stderr).splitlines()
