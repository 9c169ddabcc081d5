"""Reads a design in a worker, so that the limits hold for slang too."""

import hashlib
import os
import sys
from dataclasses import replace
from functools import partial
from importlib.util import find_spec

from capdr._read.design import Design
from capdr._system.supervisor import Supervisor
from witness import Circuit, InputError
from witness.text import printable
from witness.writer import format_aiger

_RECURSION_LIMIT = 20_000
"""Each `else if` and each operand of a long chain takes a few frames."""


def read_design(design: Design, supervisor: Supervisor) -> Circuit:
    if not find_spec("pyslang"):
        raise InputError(
            f"{printable(os.fspath(design.sources[0]))}: reading Verilog needs pyslang: run "
            "pip install '.[verilog]' in CAPDR's source folder"
        )
    return supervisor.call("elaboration", partial(make_circuit, design))


def make_circuit(design: Design) -> Circuit:
    from capdr._read.verilog.logic.export import export
    from capdr._read.verilog.rtl.synthesis import synthesise
    from capdr._read.verilog.text.compilation import elaborate
    from capdr._read.verilog.text.places import RefusedError

    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))
    elaborated = elaborate(design)
    top, places = elaborated.top, elaborated.places
    try:
        circuit = export(synthesise(elaborated))
    except RefusedError as refusal:
        raise places.error(refusal.location, refusal.cause) from None
    if not circuit.bads and not circuit.justice:
        raise places.error(
            top.location, f"the module {top.name} has no assertion, so nothing to prove"
        )
    digest = hashlib.sha256(format_aiger(circuit, binary=True)).hexdigest()
    return replace(circuit, name=f"{top.name}.aig", sha256=digest)
