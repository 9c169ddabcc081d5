"""Elaborates a design to a netlist of AND gates and flip-flops.

No optimisation runs, since Yosys's would give undefined values whichever meaning is cheapest.
"""

import hashlib
import logging
import os
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from capdr._read.design import Design
from capdr._read.verilog.netlist import Netlist
from capdr._read.verilog.translate import translate
from capdr._read.verilog.yosys import PLAIN_PATH, Yosys
from capdr._system.signals import StoppedError
from capdr._system.supervisor import Supervisor
from witness import Circuit, InputError
from witness.text import Cursor, printable, read_bytes
from witness.writer import format_aiger

_WRAPPER = "capdr_parameters"
_FLATTEN = (
    "proc",
    "setattr -mod -unset keep_hierarchy",
    # Otherwise an instance's line would be mixed up with those of the assertions inside it.
    "setattr -unset keep_hierarchy -unset src t:* t:$* %d t:$paramod* %u",
    "flatten",
    "memory_collect",
    "memory_map -formal",
)
# A step is a clock cycle, and a clocked assertion fails in the cycle that breaks it.
_ONE_CLOCK = ("async2sync", "chformal -early")
# A step is any moment at which a clock may change.
_ANY_CLOCKS = ("clk2fflogic",)
_TO_GATES = ("techmap", "dffunmap", "aigmap")
_TEXT_OR_BIND = re.compile(rb'//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\\n])*"|\\\S+|(?<![\w$`])(bind)\s')

_log = logging.getLogger(__name__)


def read_design(design: Design, supervisor: Supervisor) -> Circuit:
    try:
        scratch = TemporaryDirectory(prefix="capdr-", ignore_cleanup_errors=True)
    except OSError as error:
        raise StoppedError(f"cannot make a folder for Yosys: {error.strerror}") from None
    with scratch as folder:
        return supervisor.call("elaboration", partial(_elaborate, design, Path(folder)))


def _elaborate(design: Design, scratch: Path) -> Circuit:
    subject = os.fspath(design.sources[0])
    yosys = Yosys(scratch, subject)
    commands = [*_reading(design, yosys), *_FLATTEN]

    def netlist(clocking: tuple[str, ...]) -> Netlist:
        return Netlist(yosys.netlist([*commands, *clocking, *_TO_GATES]), yosys.unaliased, subject)

    if not (gates := netlist(_ONE_CLOCK)).has_one_clock():
        gates = netlist(_ANY_CLOCKS)
    if not design.top:
        _log.warning("checking the module %s; name another with --top", printable(gates.module))
    circuit = translate(gates)
    digest = hashlib.sha256(format_aiger(circuit, binary=True)).hexdigest()
    return replace(circuit, name=f"{design.top or gates.module}.aig", sha256=digest)


def _reading(design: Design, yosys: Yosys) -> list[str]:
    includes = [f"-I{yosys.folder(Path(folder))}" for folder in design.include_folders]
    read = " ".join(["read_verilog -sv -formal -noblackbox", *includes])
    if design.top:
        read += " -defer"  # A module's default parameters need not be valid.
    defines = "".join(f"`define {name} {text}\n" for name, text in design.defines.items())
    commands = [f"{read} {yosys.add_file('defines.sv', defines.encode(), '--define')}"]
    for number, source in enumerate(map(Path, design.sources)):
        commands.append(f"{read} {_source_arguments(source, number, yosys)}")
    if not design.parameters:
        return [
            *commands,
            f"hierarchy -check {f'-top {design.top}' if design.top else '-auto-top'}",
        ]
    # An instance gives parameters Verilog's own meaning, where chparam would drop their sign.
    values = ", ".join(f".{name}({value})" for name, value in design.parameters.items())
    wrapper = f"module {_WRAPPER}; {design.top} #({values}) top(); endmodule\n"
    return [
        *commands,
        f"{read} {yosys.add_file('wrapper.sv', wrapper.encode(), '--parameter')}",
        f"hierarchy -check -top {_WRAPPER}",
        f"delete {_WRAPPER}",
        "hierarchy -auto-top",
    ]


def _source_arguments(source: Path, number: int, yosys: Yosys) -> str:
    content = read_bytes(source)
    text = Cursor(content, str(source)).data
    for match in _TEXT_OR_BIND.finditer(text):
        if match[1]:
            line = text.count(b"\n", 0, match.start()) + 1
            cause = "Yosys would silently ignore this bind; instantiate the module instead"
            raise InputError(f"{printable(str(source))}:{line}: {cause}")
    folder = yosys.folder(source.parent)
    readable = text == content.replace(b"\r\n", b"\n") and not source.is_symlink()
    if readable and PLAIN_PATH.fullmatch(source.name):
        return folder + source.name
    return f"-I{folder} {yosys.add_file(f'source{number}.sv', text, str(source))}"
