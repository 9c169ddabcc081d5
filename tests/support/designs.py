"""Makes circuits of Verilog text, within the test's process."""

from pathlib import Path

from capdr import Design
from capdr._read.verilog.elaborate import make_model
from witness.evaluation import simulate
from witness.names import input_names

PORTS = "input clock, input a, input b"


def write_design(body, ports=PORTS, name="design.sv"):
    """The body starts on line 2. What follows a line `---` comes after the module."""
    body, _, others = body.partition("\n---\n")
    Path(name).write_text(f"module top({ports});\n{body}\nendmodule\n{others}\n")
    return name


def circuit_of(body, ports=PORTS):
    return make_model(Design([write_design(body, ports)], top="top"))


def run(circuit, steps, literals):
    """The literals' values in each step, where the inputs named in it are true."""
    inputs = ["".join("01"[name in step] for name in input_names(circuit)) for step in steps]
    state = "".join("01"[reset == 1] for reset in circuit.resets)
    return [[*values] for values in simulate(circuit, state, inputs, literals)]
