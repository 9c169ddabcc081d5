"""Check a BTOR2 certificate with btorsim, or Cerbtora and Bitwuzla: TOOLS ANSWER MODEL CERTIFICATE.

This is a program, so that one limit covers all steps. TOOLS is their search path. It writes into
the working directory.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

TOOLS = ("btorsim", "cerbtora")
_BROKEN = 2  # As for AIGER.
_OBLIGATIONS = ("reset", "transition", "property", "base", "step")
# Bitwuzla's parser solves for the bad state itself, and prints the outcome.
_SOLVE = """
from bitwuzla import Options, Parser, TermManager
Parser(TermManager(), Options(), "btor2").parse("{}.btor2")
"""


def _check_witness(model: str, witness: str) -> None:
    if status := subprocess.call(["cerbtora", model, witness]):
        sys.exit(f"cerbtora: exit status {status}")
    for name in _OBLIGATIONS:
        solver = subprocess.run(
            [sys.executable, "-Ic", _SOLVE.format(name)], stdout=subprocess.PIPE
        )
        if solver.returncode or not re.search(rb"\bunsatisfiable", solver.stdout):
            sys.exit(f"Bitwuzla does not prove the obligation {name}")


def _check_trace(model: str, trace: str) -> None:
    with Path(trace).open("rb") as stream:
        if not re.match(rb"sat\nb[0-9]", stream.read(6)):  # btorsim lets an empty claim pass.
            sys.exit("the trace names no bad property")
    if status := subprocess.call(["btorsim", "-c", model, trace]):
        sys.exit(f"btorsim: exit status {status}")


def main(search_path: str, answer: str, model: str, certificate: str) -> None:
    os.environ["PATH"] = search_path
    try:
        (_check_trace if answer == "sat" else _check_witness)(model, certificate)
    except OSError as error:
        print(error, file=sys.stderr)
        sys.exit(_BROKEN)


if __name__ == "__main__":
    main(*sys.argv[1:])
