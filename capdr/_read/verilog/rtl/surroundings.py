"""What a design leaves to its surroundings: inputs, black boxes, cuts, tied clocks, the reset."""

from typing import cast

from pyslang import ast
from pyslang.syntax import ExpressionSyntax, SyntaxTree

from capdr._read.verilog.logic.netlist import Check, Role
from capdr._read.verilog.rtl.connections import (
    add_assignment,
    all_bits,
    drive_from_outside,
    port_bits,
)
from capdr._read.verilog.rtl.declarations import is_signal
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.scopes import bind_expression, interfaces_of
from capdr._read.verilog.rtl.selections import fixed_bits
from capdr._read.verilog.rtl.signals import dimensions_of, element_of
from capdr._read.verilog.rtl.variables import Source, Variable
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness import InputError
from witness.text import printable

_Direction = ast.ArgumentDirection
INTERFACE = "interface"
"""Why the signals of the top module's interface ports are free."""


def add_top_ports(process: Process) -> None:
    hardware = process.hardware
    for port in hardware.design.top.body.portList:
        if isinstance(port, ast.InterfacePortSymbol):
            hardware.netlist.notes.ports[port.name] = [INTERFACE, port.interfaceDef.name]
            _free_interfaces(process, port, INTERFACE)
            continue
        bits = port_bits(process, port)
        sizes = "".join(f"[{each[0]}:{each[-1]}]" for each in dimensions_of(port.type))
        if bits:
            width = element_of(port.type).bitstreamWidth
            hardware.netlist.notes.ports[port.name] = [port.direction.name.lower(), width, sizes]
        if port.direction is _Direction.InOut:
            drive_from_outside(process, bits, "")
        for variable, *_ in bits if port.direction in (_Direction.In, _Direction.Ref) else ():
            variable.is_input = True
            hardware.netlist.inputs.append(variable.wire)


def _free_interfaces(process: Process, port: ast.InterfacePortSymbol, reason: str) -> None:
    for instance in interfaces_of(port):
        for member in instance.body:
            if isinstance(member, ast.ValueSymbol) and is_signal(member):
                drive_from_outside(process, all_bits(process, member), reason)


def add_free_signals(hardware: Hardware) -> None:
    """Before any process runs, as none may see what it has assigned to them."""
    request, graph = hardware.design.request, hardware.graph
    for path in request.cuts:
        if not isinstance(hardware.design.lookup(path), ast.InstanceSymbol):
            _free(hardware, _signal(hardware, "--cut", path), f"--cut {path}")
    for first, *others in request.same_clocks:
        option = f"--same-clock {','.join([first, *others])}"
        clock, *followers = (_signal(hardware, "--same-clock", name) for name in (first, *others))
        for each in (clock, *followers):
            if graph.width(each.wire) > 1 or each.dimensions:
                raise _error(hardware, f"{option}: {each.symbol.name} is not a single bit")
        for follower in followers:
            if follower.wire in graph.drivers or clock.wire in graph.drivers:
                raise _error(hardware, f"{option}: name all clocks that are one in one group")
            follower.is_free, graph.drivers[follower.wire] = True, clock.wire
        hardware.netlist.notes.ties.append(option)
    for variable in hardware.variables.values():
        attributes = hardware.attributes(variable.symbol)
        if "allconst" in attributes or "allseq" in attributes:
            raise unsupported(variable.symbol, "an attribute allconst or allseq")
        if "anyconst" in attributes or "anyseq" in attributes:
            _free(hardware, variable, "")
        if "anyconst" in attributes:
            graph.drivers[variable.wire] = hardware.netlist.hold(variable.wire)


def _free(hardware: Hardware, variable: Variable, reason: str) -> None:
    if variable.dimensions:
        hardware.flatten(variable)
    variable.is_free = True
    hardware.outside[variable] = reason


def require_constant(hardware: Hardware, variable: Variable) -> None:
    """A process may tell an `anyconst` to keep its value, and nothing else."""
    graph = hardware.graph
    for each in variable.drives if variable.is_free and variable.wire in graph.drivers else ():
        own = graph.slice(variable.wire, each.low, graph.width(each.value))
        is_tied = "anyconst" not in hardware.attributes(variable.symbol)
        if not is_tied and (each.source is not Source.CLOCKED or each.value != own):
            cause = f"{hardware.name(variable.symbol)} has more than one driver"
            raise InputError(printable(f"{each.place}: {cause}"))


def _signal(hardware: Hardware, option: str, path: str) -> Variable:
    symbol = hardware.design.lookup(path)
    if not isinstance(symbol, ast.ValueSymbol) or symbol not in hardware.variables:
        raise _error(hardware, f"{option}: the top module has no signal {path}")
    return hardware.variables[symbol]


def _error(hardware: Hardware, cause: str) -> RefusedError:
    return RefusedError(hardware.design.top, cause)


def add_black_box(process: Process, instance: ast.InstanceSymbol) -> None:
    hardware, reason = process.hardware, process.hardware.design.black_boxes[instance]
    for connection in instance.portConnections:
        port, outside = connection.port, connection.expression
        if isinstance(port, ast.InterfacePortSymbol):
            _free_interfaces(process, port, reason)
        elif not isinstance(outside, ast.AssignmentExpression):
            pass
        elif port.direction is not _Direction.Out:
            drive_from_outside(process, [*fixed_bits(process, outside.left)], reason)
        else:
            with process.implying(process.graph.wire(port.type.bitstreamWidth)):
                add_assignment(process, instance, outside)
            hardware.outside |= {v: reason for v, *_ in fixed_bits(process, outside.left)}


def add_missing_module(process: Process, instance: ast.UninstantiatedDefSymbol) -> None:
    """Nobody knows its outputs, so it drives whatever it could and nothing else does."""
    if ".*" in "".join(str(instance.syntax).split()):
        raise unsupported(instance, "a missing module with the connection .*")
    reason = f"--black-box {instance.definitionName}"
    for connection in instance.portConnections:
        pending = [connection.expr] if isinstance(connection, ast.SimpleAssertionExpr) else []
        while pending:
            match target := pending.pop():
                case ast.ConcatenationExpression():
                    pending += target.operands
                case ast.ArbitrarySymbolExpression():
                    raise unsupported(instance, "a missing module with an interface")
                case _ if target.bad:
                    raise unsupported(instance, "this connection of a missing module")
                case _ if isinstance(
                    target.getSymbolReference(), ast.NetSymbol | ast.VariableSymbol
                ):
                    try:
                        drive_from_outside(process, [*fixed_bits(process, target)], reason)
                    except RefusedError:
                        continue  # With a varying index, it can only be an input.


def add_reset(process: Process) -> None:
    hardware, text = process.hardware, process.hardware.design.request.reset
    graph, netlist, top = process.graph, hardware.netlist, hardware.design.top
    tree = SyntaxTree.fromText(f"({text})")
    expression = None
    if isinstance(tree.root, ExpressionSyntax) and not any(d.isError() for d in tree.diagnostics):
        names = next(iter(cast(ast.Scope, top.body))).parentScope
        expression = bind_expression(names, tree.root)
    if expression is None or expression.bad:
        raise _error(hardware, f"--reset: '{text}' is no expression over the top module's signals")
    try:
        fails = graph.both(netlist.counting ^ 1, process.truth(expression) ^ 1)
    except RefusedError as refusal:
        raise _error(hardware, f"--reset: {refusal.cause}") from None
    netlist.checks.append(Check(Role.EXCLUDED, "reset", "--reset", None, fails))
