"""Continuous assignments, ports and gates."""

from functools import reduce
from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.clocks import ignore_delay
from capdr._read.verilog.rtl.nets import strengths_in
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.selections import fixed_bits
from capdr._read.verilog.rtl.signals import width_of
from capdr._read.verilog.rtl.variables import STRENGTHS, STRONG, Drive, Source, Variable
from capdr._read.verilog.text.places import Node, unsupported

_Direction = ast.ArgumentDirection
Bits = list[tuple[Variable, int, int, int]]
"""As from `fixed_bits`."""

_WIRED = {"WAnd": "and", "TriAnd": "and", "WOr": "or", "TriOr": "or"}
_INVERTERS = {"nand": "and", "nor": "or", "xnor": "xor", "not": "buf"}
_BUFFERS = ("bufif0", "bufif1", "notif0", "notif1")


def all_bits(process: Process, symbol: ast.ValueSymbol) -> Bits:
    if (variable := process.variable(symbol)).dimensions:
        process.hardware.flatten(variable)
    return [(variable, 0, width_of(symbol), 0)]


def drive(
    process: Process,
    node: Node,
    bits: Bits,
    value: Word,
    source: Source = Source.CONTINUOUS,
    strengths: tuple[int, int] = STRONG,
) -> None:
    place = process.hardware.places.of(node)
    for variable, low, _, written in process.outcome():
        if not variable.in_routine:
            raise unsupported(node, "a continuous assignment with a side effect")
        variable.drives.append(Drive(Source.LOGIC, place, low, written))
    for variable, low, width, start in bits:
        symbol, part = variable.symbol, process.graph.slice(value, start, width)
        wired = (
            _WIRED.get(symbol.netType.netKind.name, "") if isinstance(symbol, ast.NetSymbol) else ""
        )
        variable.drives.append(Drive(source, place, low, part, strengths=strengths, wired=wired))


def drive_from_outside(process: Process, bits: Bits, reason: str) -> None:
    for variable, low, width, _ in bits:
        strengths = STRENGTHS["outside"], STRENGTHS["outside"]
        value = process.graph.wire(width)
        variable.drives.append(Drive(Source.OUTSIDE, reason, low, value, strengths=strengths))


def add_assignment(
    process: Process,
    node: Node,
    assignment: ast.AssignmentExpression,
    strengths: tuple[int, int] = STRONG,
) -> None:
    bits, graph = [*fixed_bits(process, assignment.left)], process.graph
    value = process.value(assignment.right)
    if (added := width_of(assignment.left) - graph.width(value)) > 0:
        value = graph.concat([graph.zero(added), value])  # A stream fills the top.
    drive(process, node, bits, value, strengths=strengths)


def port_bits(process: Process, port: ast.Symbol) -> Bits:
    if not isinstance(port, ast.PortSymbol):
        raise unsupported(port, f"the port {port.name}, which is a concatenation,")
    if port.internalExpr:
        return [*fixed_bits(process, port.internalExpr)]
    symbol = cast(ast.ValueSymbol | None, port.internalSymbol)
    return all_bits(process, symbol) if symbol else []


def add_ports(process: Process, instance: ast.InstanceSymbol) -> None:
    """slang itself resolves names through interface ports."""
    for connection in instance.portConnections:
        port, outside = connection.port, connection.expression
        if isinstance(port, ast.InterfacePortSymbol):
            continue
        if outside is None:
            if instance.definition.unconnectedDrive.name.startswith("Pull"):
                raise unsupported(instance, "`unconnected_drive")
        elif not (inside := port_bits(process, port)):
            pass
        elif port.direction is _Direction.In:
            drive(process, instance, inside, process.value(outside), Source.PORT)
        else:
            _add_output(process, instance, port, inside, outside)


def _add_output(
    process: Process,
    instance: ast.Symbol,
    port: ast.PortSymbol,
    inside: Bits,
    outside: ast.Expression,
) -> None:
    """Between two nets a port is no driver: it makes them one, so that either side may drive."""
    graph, is_assignment = process.graph, isinstance(outside, ast.AssignmentExpression)
    target = cast(ast.AssignmentExpression, outside).left if is_assignment else outside
    outer = [*fixed_bits(process, target)]
    variables = [variable for variable, *_ in (*inside, *outer)]
    are_nets = all(isinstance(v.symbol, ast.NetSymbol) and not v.is_free for v in variables)
    if port.direction is _Direction.Out and not (
        are_nets and width_of(target) == port.type.bitstreamWidth
    ):
        value = graph.concat(
            [process.read(variable, low, width) for variable, low, width, _ in inside]
        )
        with process.implying(value):
            add_assignment(process, instance, cast(ast.AssignmentExpression, outside))
        return
    if port.direction is _Direction.Ref or len(inside) > 1:
        raise unsupported(port, "a ref port, or a net port of several parts,")
    [(inner, inner_low, inner_width, _)] = inside
    if inner.is_free:
        drive(process, instance, outer, graph.resize(process.read(inner), width_of(target)))
        return
    for variable, low, width, start in outer:
        if (shared := min(width, inner_width - start)) > 0:
            inner.joins.append((inner_low + start, shared, variable, low))


def add_gate(process: Process, gate: ast.PrimitiveInstanceSymbol) -> None:
    graph, name, pins = process.graph, gate.primitiveType.name, gate.portConnections
    operations = {"and": graph.both, "or": graph.either, "xor": graph.differ, "buf": graph.both}
    operation, strengths = operations.get(_INVERTERS.get(name, name)), strengths_in(gate.syntax)
    if not (operation or name in (*_BUFFERS, "pullup", "pulldown")):
        raise unsupported(gate, f"the primitive {name}")
    if gate.delay:
        ignore_delay(process, gate.delay)
    outputs = [pin for pin in pins if isinstance(pin, ast.AssignmentExpression)]
    inputs = [graph.slice(process.value(pin), 0) for pin in pins[len(outputs) :]]
    if operation:
        value = graph.solid(reduce(operation, inputs) ^ (name in _INVERTERS))
    elif name in _BUFFERS:
        data = graph.solid(inputs[0] ^ name.startswith("not"))
        value = graph.select(inputs[1] ^ name.endswith("0"), data, graph.leaf("z", 1))
    else:
        value, strengths = (
            int(name == "pullup"),
            strengths_in(gate.syntax, (STRENGTHS["pull"],) * 2),
        )
    for output in outputs:
        width = width_of(output.left)
        word = graph.resize(value, width) if inputs else graph.spread(value, width)
        drive(process, gate, [*fixed_bits(process, output.left)], word, strengths=strengths)
