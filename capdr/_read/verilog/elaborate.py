"""Reads a design in a worker, so that the limits hold for slang too."""

import hashlib
import logging
import os
import sys
from dataclasses import replace
from functools import partial
from importlib.util import find_spec

from capdr._read.design import Design
from capdr._read.goals import COVER, goals
from capdr._system.supervisor import Supervisor
from witness import Circuit, InputError
from witness.text import printable
from witness.writer import format_aiger

_RECURSION_LIMIT = 20_000
"""Each `else if` and each operand of a long chain takes a few frames."""

_log = logging.getLogger(__name__)


def read_design(design: Design, supervisor: Supervisor, with_covers: bool) -> Circuit:
    subject = os.fspath(design.sources[0])
    if not find_spec("pyslang"):
        raise InputError(
            f"{printable(subject)}: reading Verilog needs pyslang: run "
            "pip install '.[verilog]' in CAPDR's source folder"
        )
    circuit = supervisor.call("elaboration", partial(make_circuit, design))
    covers, module = goals(circuit, COVER), circuit.name.removesuffix(".aig")
    if not (circuit.bads or circuit.justice or (covers and with_covers)):
        hint = "; --each-property checks its covers" if covers else ""
        cause = f"the module {module} has no assertion, so nothing to prove{hint}"
        raise InputError(printable(f"{subject}: {cause}"))
    if covers and not with_covers:
        _log.warning("cover statements are checked only with --each-property")
    return circuit


def make_circuit(design: Design) -> Circuit:
    from capdr._read.verilog.logic.export import export
    from capdr._read.verilog.rtl.synthesis import synthesise
    from capdr._read.verilog.text.compilation import elaborate
    from capdr._read.verilog.text.places import RefusedError

    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))
    elaborated = elaborate(design)
    try:
        circuit = export(synthesise(elaborated))
    except RefusedError as refusal:
        raise elaborated.places.error(refusal.location, refusal.cause) from None
    digest = hashlib.sha256(format_aiger(circuit, binary=True)).hexdigest()
    return replace(circuit, name=f"{elaborated.top.name}.aig", sha256=digest)
