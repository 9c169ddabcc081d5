"""Check one certificate with Certifaiger's bare tools: SEARCH_PATH ANSWER MODEL CERTIFICATE.

This is a program, so that one limit covers all steps. Its start counts as checking time, which
is why it runs without site-packages and imports little. It writes into the working directory.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

TOOLS = ("certifaiger", "aigsplit", "aigtocnf", "aigsim", "kissat")
BROKEN = 2  # The exit status if the tools cannot run; a rejection exits with 1.
_UNSATISFIABLE = 20


def _step(*command: str, expect: int = 0) -> None:
    status = subprocess.call(command)
    if status != expect:
        sys.exit(f"{command[0]} on {Path(command[-1]).name}: exit status {status}, not {expect}")


def _check_witness(model: str, witness: str) -> None:
    combined = "../tmp/obligations.aig"  # Apart from its parts, whose names aigsplit chooses.
    _step("certifaiger", model, witness, combined)
    _step("aigsplit", "-n", combined, "obligation")
    obligations = sorted(Path().glob("*.aig"))
    if not obligations:
        sys.exit("certifaiger stated no obligation")
    for obligation in obligations:
        formula = f"{obligation.stem}.cnf"
        _step("aigtocnf", obligation.name, formula)
        _step("kissat", "--quiet", "--unsat", "-n", formula, expect=_UNSATISFIABLE)
        Path(formula).unlink()


def _check_trace(model: str, trace: str) -> None:
    with Path(model).open("rb") as stream:
        bad_and_justice_counts = stream.readline().split()[6:9:2]
    outputs_are_properties = all(count == b"0" for count in bad_and_justice_counts)
    command = ["aigsim", "-w", "-2", *(["-m"] if outputs_are_properties else []), model, trace]
    # aigsim exits with 0 even when the trace shows nothing, so only its report tells.
    report = re.compile(rb"Trace is a witness for: \{ [bj][0-9]")
    with subprocess.Popen(command, stdout=subprocess.PIPE) as aigsim:
        assert aigsim.stdout
        confirmations = sum(1 for line in aigsim.stdout if report.match(line))
    if aigsim.returncode or not confirmations:
        sys.exit("aigsim: the trace reaches no bad state")


def main(search_path: str, answer: str, model: str, certificate: str) -> None:
    os.environ["PATH"] = search_path
    try:
        (_check_trace if answer == "sat" else _check_witness)(model, certificate)
    except OSError as error:
        print(error, file=sys.stderr)
        sys.exit(BROKEN)


if __name__ == "__main__":
    main(*sys.argv[1:])
