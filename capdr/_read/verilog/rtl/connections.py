"""Continuous assignments, ports and gates."""

from functools import reduce
from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.selections import ABSENT, fixed_wires
from capdr._read.verilog.text.places import Node, unsupported

_Direction = ast.ArgumentDirection


def drive(process: Process, node: Node, wires: Word, value: Word) -> None:
    if process.outcome():
        raise unsupported(node, "a continuous assignment with a side effect")
    pairs = zip(wires, value, strict=True)
    process.hardware.connect(node, [pair for pair in pairs if pair[0] != ABSENT])


def add_assignment(process: Process, node: Node, assignment: ast.AssignmentExpression) -> None:
    drive(process, node, fixed_wires(process, assignment.left), process.value(assignment.right))


def port_wires(process: Process, port: ast.Symbol) -> Word:
    if not isinstance(port, ast.PortSymbol):
        raise unsupported(port, f"the port {port.name}, an interface or a concatenation,")
    if port.internalExpr:
        return fixed_wires(process, port.internalExpr)
    return process.wires(cast(ast.ValueSymbol, port.internalSymbol)) if port.internalSymbol else []


def add_ports(process: Process, instance: ast.InstanceSymbol) -> None:
    """slang itself resolves names through interface ports."""
    for connection in instance.portConnections:
        port, outside = connection.port, connection.expression
        if isinstance(port, ast.InterfacePortSymbol):
            continue
        if outside is None:
            if instance.definition.unconnectedDrive.name.startswith("Pull"):
                raise unsupported(instance, "`unconnected_drive")
            continue
        inside = port_wires(process, port)
        if port.direction is _Direction.In:
            drive(process, instance, inside, process.value(outside))
        elif port.direction is _Direction.Out:
            with process.implying(inside):
                add_assignment(process, instance, outside)
        else:
            wires = fixed_wires(
                process, outside.left if port.direction is _Direction.InOut else outside
            )
            pairs = zip(inside, wires, strict=False)
            process.hardware.join(instance, [pair for pair in pairs if ABSENT not in pair])


def add_gate(process: Process, gate: ast.PrimitiveInstanceSymbol) -> None:
    graph, name = process.graph, gate.primitiveType.name
    operations = {"and": graph.both, "or": graph.either, "xor": graph.differ, "buf": graph.both}
    positive = {"nand": "and", "nor": "or", "xnor": "xor", "not": "buf"}
    if (operation := operations.get(positive.get(name, name))) is None:
        raise unsupported(gate, f"the primitive {name}")
    if gate.delay:
        raise unsupported(gate, "a delay")
    outputs = [pin for pin in gate.portConnections if isinstance(pin, ast.AssignmentExpression)]
    inputs = [process.value(pin)[0] for pin in gate.portConnections[len(outputs) :]]
    with process.implying([reduce(operation, inputs) ^ (name in positive)]):
        for output in outputs:
            add_assignment(process, gate, output)
