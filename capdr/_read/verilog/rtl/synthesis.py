"""Makes a netlist of an elaborated design."""

from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.netlist import Netlist
from capdr._read.verilog.rtl import connections, declarations
from capdr._read.verilog.rtl.audit import audit
from capdr._read.verilog.rtl.blocks import add_always, add_initial
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.interpreter import Interpreter
from capdr._read.verilog.rtl.process import Context, Kind
from capdr._read.verilog.rtl.scopes import members
from capdr._read.verilog.text.compilation import Elaborated
from capdr._read.verilog.text.places import RefusedError, unsupported

# These act only where something else names them, or through their members.
_PASSIVE = """
    AssertionPort Checker ClassType ClockingBlock CovergroupType DefParam ElabSystemTask EmptyMember
    ExplicitImport ForwardingTypedef GenerateBlock GenerateBlockArray GenericClassDef Genvar
    InstanceArray InterfacePort Iterator LetDecl Modport MultiPort Net NetType Package Parameter
    Port Primitive Property Sequence SpecifyBlock Specparam StatementBlock Subroutine
    TransparentMember TypeAlias TypeParameter Variable WildcardImport
"""


def synthesise(design: Elaborated) -> Netlist:
    hardware = Hardware(design)
    found = [(context, s) for context, s in members(hardware) if not declarations.is_repeated(s)]
    signals = [
        (context, symbol)
        for context, symbol in found
        if isinstance(symbol, ast.ValueSymbol) and declarations.is_signal(symbol)
    ]
    top = Interpreter(hardware, Context(design.top, ""), Kind.COMBINATIONAL)
    inputs = _add_inputs(top, design.top)
    ports = {port.internalSymbol for _, port in found if isinstance(port, ast.PortSymbol)}

    def preference(symbol: ast.ValueSymbol) -> tuple[bool, int, bool, int]:
        name = hardware.name(symbol)
        return symbol not in inputs, name.count("."), symbol in ports, len(name)

    for symbol in sorted((symbol for _, symbol in signals), key=preference):
        declarations.add_names(top, symbol)
    for context, symbol in signals:
        kind = Kind.COMBINATIONAL if isinstance(symbol, ast.NetSymbol) else Kind.INITIAL
        declarations.add_declaration(Interpreter(hardware, context, kind), symbol)
    for context, port in found:
        if isinstance(port, ast.PortSymbol):
            declarations.add_port_initializer(Interpreter(hardware, context, Kind.INITIAL), port)
    # An inout port must be joined to its net before anything in the instance drives it.
    for context, member in found:
        _add_member(hardware, context, member)
    for _, symbol in signals:
        if isinstance(symbol, ast.NetSymbol) and symbol.isImplicit:
            _examine_implicit(hardware, symbol)
    audit(hardware)
    return hardware.finish()


def _add_inputs(process: Interpreter, top: ast.InstanceSymbol) -> set[ast.Symbol]:
    inputs = set()
    for port in top.body.portList:
        wires = connections.port_wires(process, port)
        if port.direction in (ast.ArgumentDirection.In, ast.ArgumentDirection.Ref):
            process.hardware.add_inputs(port, wires)
            process.hardware.netlist.inputs += wires
            inputs.add(port.internalSymbol)
    return inputs


def _add_member(hardware: Hardware, context: Context, symbol: ast.Symbol) -> None:
    if symbol.kind.name in _PASSIVE.split():
        return
    process = Interpreter(hardware, context, Kind.COMBINATIONAL)
    match symbol:
        case ast.ProceduralBlockSymbol(procedureKind=ast.ProceduralBlockKind.Initial):
            add_initial(hardware, context, symbol)
        case ast.ProceduralBlockSymbol(procedureKind=ast.ProceduralBlockKind.Final):
            pass  # No run ends. The audit refuses an assertion in it.
        case ast.ProceduralBlockSymbol():
            add_always(hardware, context, symbol)
        case ast.ContinuousAssignSymbol():
            if symbol.delay:
                raise unsupported(symbol, "a delay")
            connections.add_assignment(
                process, symbol, cast(ast.AssignmentExpression, symbol.assignment)
            )
        case ast.InstanceSymbol():
            if "blackbox" in hardware.attributes(symbol.definition):
                raise unsupported(symbol, f"the black box {symbol.definition.name}")
            connections.add_ports(process, symbol)
        case ast.PrimitiveInstanceSymbol():
            connections.add_gate(process, symbol)
        case ast.CheckerInstanceSymbol():
            procedural = symbol.syntax.parent.parent.kind.name == "CheckerInstanceStatement"
            if procedural or any(
                each.kind.name in ("FormalArgument", "Variable") for each in symbol.body
            ):
                raise unsupported(symbol, "a checker in a process, or with outputs or variables,")
        case _:
            raise unsupported(symbol)


def _examine_implicit(hardware: Hardware, net: ast.NetSymbol) -> None:
    """The standard allows it in a connection, where it is often a misspelt name."""
    if hardware.signals.wires(net)[0] not in hardware.netlist.places:
        raise RefusedError(net, f"'{net.name}' is neither declared nor driven")
    hardware.places.warn(net.location, f"'{net.name}' is not declared, so it is one bit wide")
