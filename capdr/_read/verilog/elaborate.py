"""Reads a design in a worker, so that the limits hold for slang too."""

import gc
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
from witness import InputError
from witness.models import Model
from witness.text import printable
from witness.words.model import Node
from witness.writer import format_aiger

_RECURSION_LIMIT = 100_000
"""Each level of nesting takes a few frames."""
_WIDEST_GATES = 128
"""Wider arithmetic is better left to the word-level engines."""

_log = logging.getLogger(__name__)


def _needs_words(node: Node) -> bool:
    return bool(node.address) or (node.op in ("add", "sub", "mul") and node.width > _WIDEST_GATES)


def read_design(design: Design, supervisor: Supervisor, with_covers: bool) -> Model:
    subject = os.fspath(design.sources[0])
    if not find_spec("pyslang"):
        raise InputError(
            f"{printable(subject)}: reading Verilog needs pyslang: run "
            "pip install '.[verilog]' in CAPDR's source folder"
        )
    model = supervisor.call("elaboration", partial(make_model, design))
    covers, module = goals(model, COVER), model.name.rpartition(".")[0]
    if not (model.bads or model.justice or (covers and with_covers)):
        hint = "; --each-property checks its covers" if covers else ""
        cause = f"the module {module} has no assertion, so nothing to prove{hint}"
        raise InputError(printable(f"{subject}: {cause}"))
    if covers and not with_covers:
        _log.warning("cover statements are checked only with --each-property")
    return model


def make_model(design: Design) -> Model:
    """A word-level model on request or for a large memory or adder, and otherwise a circuit."""
    was_collecting = gc.isenabled()
    gc.disable()  # Nearly all that is made here lives on, so each collection would be in vain.
    try:
        return _make_model(design)
    finally:
        if was_collecting:
            gc.enable()


def _make_model(design: Design) -> Model:
    from capdr._read.btor2_text import as_written
    from capdr._read.verilog.logic.export import export
    from capdr._read.verilog.logic.gates import to_circuit
    from capdr._read.verilog.rtl.synthesis import synthesise
    from capdr._read.verilog.text.compilation import elaborate, macros
    from capdr._read.verilog.text.places import RefusedError

    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))
    elaborated = elaborate(design)
    try:
        netlist = synthesise(elaborated)
    except RefusedError as refusal:
        raise elaborated.places.error(refusal.location, refusal.cause) from None
    notes, name = netlist.notes, elaborated.top.name
    notes.parameters = {key: str(value) for key, value in design.parameters.items()}
    notes.defines, notes.has_reset = macros(design), design.reset is not None
    exported = export(netlist, design.clocking)
    nodes = exported.model.nodes
    if (
        design.form == "btor2"
        or (design.form == "auto" and any(map(_needs_words, nodes)))
        or (design.form == "prefer-aiger" and any(node.address for node in nodes))
    ):
        return as_written(exported.model, f"{name}.btor2", exactly=design.form == "btor2")
    circuit = to_circuit(exported)
    digest = hashlib.sha256(format_aiger(circuit, binary=True)).hexdigest()
    return replace(circuit, name=f"{name}.aig", sha256=digest)
