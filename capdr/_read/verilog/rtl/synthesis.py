"""Makes a netlist of an elaborated design."""

from contextlib import suppress
from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.netlist import Netlist
from capdr._read.verilog.rtl import connections, declarations, drivers, surroundings
from capdr._read.verilog.rtl.audit import audit, audit_parameters
from capdr._read.verilog.rtl.blocks import add_always
from capdr._read.verilog.rtl.clocks import ignore_delay
from capdr._read.verilog.rtl.effects import has_checks
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.interpreter import Interpreter
from capdr._read.verilog.rtl.naming import Naming
from capdr._read.verilog.rtl.nets import strengths_in
from capdr._read.verilog.rtl.process import Context, Kind
from capdr._read.verilog.rtl.scopes import Member, members
from capdr._read.verilog.rtl.startup import Startup
from capdr._read.verilog.rtl.variables import Lessons, RetryError, Variable
from capdr._read.verilog.text.compilation import Elaborated
from capdr._read.verilog.text.places import RefusedError, unsupported

# These act only where something else names them, or through their members.
_PASSIVE = frozenset(
    """
    AssertionPort Checker ClassType ClockingBlock CovergroupType DefParam ElabSystemTask EmptyMember
    ExplicitImport ForwardingTypedef GenerateBlock GenerateBlockArray GenericClassDef Genvar
    InstanceArray InterfacePort Iterator LetDecl Modport MultiPort NetType Package Parameter
    Port Primitive Property Sequence SpecifyBlock Specparam StatementBlock Subroutine
    TransparentMember TypeAlias TypeParameter Variable WildcardImport
    """.split()  # noqa: SIM905
)
_Block = ast.ProceduralBlockKind


def synthesise(design: Elaborated) -> Netlist:
    lessons = Lessons()
    while True:
        with suppress(RetryError):
            return _synthesise(Hardware(design, lessons))


def _synthesise(hardware: Hardware) -> Netlist:
    netlist, request = hardware.netlist, hardware.design.request
    found = [
        (context, s)
        for context, s in members(hardware)
        if not declarations.is_repeated(hardware, s)
    ]
    ports = {port.internalSymbol for _, port in found if isinstance(port, ast.PortSymbol)}
    signals = [
        (context, hardware.declare(s, isinstance(s, ast.VariableSymbol) and s not in ports))
        for context, s in found
        if isinstance(s, ast.ValueSymbol) and declarations.is_signal(s)
    ]
    top = Interpreter(hardware, Context(hardware.design.top, ""), Kind.COMBINATIONAL)
    surroundings.add_top_ports(top)
    surroundings.add_free_signals(hardware)
    if request.reset is not None:
        netlist.reset_cycles, netlist.counting = request.reset_cycles, hardware.graph.wire()
        surroundings.add_reset(top)
    _add_initial_values(hardware, signals, found)
    startup = Startup(hardware)
    for context, member in found:
        if member.kind.name not in _PASSIVE:
            _add_member(Interpreter(hardware, context, Kind.COMBINATIONAL), member, startup)
    audit(hardware)
    audit_parameters(hardware, found)
    drivers.pass_through_ports(hardware)
    startup.settle()
    initials = {variable: startup.value(variable) for variable in hardware.variables.values()}
    for variable, initial in initials.items():
        surroundings.require_constant(hardware, variable)
        drivers.drive(hardware, variable, initial)
    _add_names(hardware, signals, ports, initials)
    _warn_of_races(hardware)
    hardware.floating.finish()
    hardware.unknown.finish()
    return netlist


def _add_initial_values(
    hardware: Hardware, signals: list[tuple[Context, Variable]], found: list[Member]
) -> None:
    for context, variable in signals:
        if isinstance(variable.symbol, ast.VariableSymbol):
            declarations.add_initial_value(Interpreter(hardware, context, Kind.INITIAL), variable)
    for context, port in found:
        if isinstance(port, ast.PortSymbol) and port.initializer and port.direction.name != "In":
            kind = Kind.COMBINATIONAL if port.isNetPort else Kind.INITIAL
            declarations.add_port_initializer(Interpreter(hardware, context, kind), port)
    for _, variable in signals:
        if variable.declared is not None and not (variable.dimensions or variable.is_free):
            hardware.netlist.declared[variable.wire] = variable.declared


def _add_member(process: Interpreter, symbol: ast.Symbol, startup: Startup) -> None:
    hardware = process.hardware
    match symbol:
        case ast.NetSymbol():
            declarations.add_net(process, symbol)
        case ast.ProceduralBlockSymbol():
            _add_block(process, symbol, startup)
        case ast.ContinuousAssignSymbol():
            if symbol.delay:
                ignore_delay(process, symbol.delay)
            assignment = cast(ast.AssignmentExpression, symbol.assignment)
            connections.add_assignment(process, symbol, assignment, strengths_in(symbol.syntax))
        case ast.InstanceSymbol() if symbol in hardware.design.black_boxes:
            surroundings.add_black_box(process, symbol)
        case ast.InstanceSymbol():
            if "blackbox" in hardware.attributes(symbol.definition):
                name = symbol.definition.name
                raise RefusedError(symbol, f"{name} is a black box; say so with --black-box {name}")
            connections.add_ports(process, symbol)
        case ast.UninstantiatedDefSymbol() if (
            symbol.definitionName in hardware.design.request.black_boxes
        ):
            surroundings.add_missing_module(process, symbol)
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


def _add_block(process: Interpreter, block: ast.ProceduralBlockSymbol, startup: Startup) -> None:
    hardware = process.hardware
    if block.procedureKind is _Block.Initial:
        process.kind, process.may_wait = Kind.INITIAL, True
        process.execute(block.body)
        startup.add_block(process, hardware.places.of(block))
    elif block.procedureKind is not _Block.Final:
        add_always(hardware, process.context, block)
    elif has_checks(block.body):
        process.kind = Kind.FINAL  # A run may end in any step. What the block assigns is lost.
        process.execute(block.body)
    hardware.executed.add(block)


def _add_names(
    hardware: Hardware,
    signals: list[tuple[Context, Variable]],
    ports: set[ast.Symbol],
    initials: dict[Variable, int | None],
) -> None:
    graph, notes, naming = hardware.graph, hardware.netlist.notes, Naming(hardware)

    hidden = {
        variable
        for context, variable in signals
        if isinstance(context.symbol, ast.StatementBlockSymbol) and not context.symbol.name
    }

    def preference(variable: Variable) -> tuple[bool, bool, int, bool, int]:
        name, is_port = hardware.name(variable.symbol), variable.symbol in ports
        return not variable.is_input, variable in hidden, name.count("."), is_port, len(name)

    for variable in sorted((variable for _, variable in signals), key=preference):
        if isinstance(net := variable.symbol, ast.NetSymbol) and net.isImplicit:
            _examine_implicit(hardware, variable)
        names = [] if variable in hardware.contested else naming.add(variable)
        reason = hardware.outside.get(variable)
        if reason is None and _is_undriven(hardware, variable, initials[variable]):
            reason = None if variable in hidden else ""
        if variable.is_input or reason == surroundings.INTERFACE:
            notes.inputs += names
        elif reason is not None:
            notes.free |= dict.fromkeys(names, reason)
        elif (
            initials[variable] not in graph.values
            and _is_stored(variable)
            and variable not in hidden
        ):
            notes.unset += names


def _is_undriven(hardware: Hardware, variable: Variable, initial: int | None) -> bool:
    """Whether it is free for want of a driver, so that a testbench must force it."""
    if (
        variable.drives
        or variable.joins
        or variable.is_free
        or variable.symbol.type.isUnpackedArray
    ):
        return False
    return initial is None or hardware.graph.nodes[initial >> 1].op == "x"


def _is_stored(variable: Variable) -> bool:
    return variable.is_clocked or variable.held is not None or bool(variable.dimensions)


def _examine_implicit(hardware: Hardware, net: Variable) -> None:
    """The standard allows it in a connection, where it is often a misspelt name."""
    name, is_joined = (
        net.symbol.name,
        any(
            outer is net for inner in hardware.variables.values() for _, _, outer, _ in inner.joins
        ),
    )
    if not (net.drives or is_joined):
        raise RefusedError(net.symbol, f"'{name}' is neither declared nor driven")
    hardware.places.warn(net.symbol.location, f"'{name}' is not declared, so it is one bit wide")


def _warn_of_races(hardware: Hardware) -> None:
    writers = {wire: (block, v) for block, found in hardware.blocks for wire, v in found.items()}
    for block, own in hardware.blocks:
        for wire in sorted({hardware.graph.origin(word)[0] for word in block.reads}):
            if wire in writers and wire not in own and not writers[wire][1].in_routine:
                name = writers[wire][1].symbol.name
                text = f"{name} is read as before the edge; a simulator may see another process's ="
                hardware.places.warn_at(block.place, text)
