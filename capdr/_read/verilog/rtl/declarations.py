"""Variables and nets: their names, initial values and attributes."""

from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.words import Word, resize
from capdr._read.verilog.rtl.connections import drive, port_wires
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.signals import bit_names, default_digits, digits_of
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

_LOOKED_UP = ("Net", "Variable", "Parameter", "Subroutine", "TypeAlias", "Sequence", "Property")
_PLAIN_NETS = ("Wire", "Tri", "UWire")
_SUPPLIES = {"Supply0": FALSE, "Supply1": TRUE}


def is_signal(symbol: ast.ValueSymbol) -> bool:
    """Other variables, such as strings, are refused only where they are used."""
    if symbol.kind is not ast.SymbolKind.Variable:
        return symbol.kind is ast.SymbolKind.Net
    kind, static = symbol.type, cast(ast.VariableSymbol, symbol).lifetime.name == "Static"
    return static and (kind.isIntegral or (kind.isFixedSize and kind.isBitstreamType()))


def is_repeated(symbol: ast.Symbol) -> bool:
    """slang ignores a second declaration of a name, which is safe only if it says nothing new."""
    if symbol.kind.name not in _LOOKED_UP or not symbol.name:
        return False
    if (first := symbol.parentScope.find(symbol.name)) is symbol:
        return False
    signals = isinstance(symbol, ast.NetSymbol | ast.VariableSymbol) and not symbol.initializer
    if not (
        signals and first.isValue and first.declaredType.type.isMatching(symbol.declaredType.type)
    ):
        raise RefusedError(symbol, f"'{symbol.name}' is declared twice")
    return True


def add_names(process: Process, symbol: ast.ValueSymbol) -> None:
    hardware = process.hardware
    wires = process.wires(symbol)
    hardware.netlist.names.update(
        zip(bit_names(hardware.name(symbol), symbol.type), wires, strict=True)
    )


def add_declaration(process: Process, symbol: ast.ValueSymbol) -> None:
    hardware, wires = process.hardware, process.wires(symbol)
    attributes = hardware.attributes(symbol)
    if "allconst" in attributes or "allseq" in attributes:
        raise unsupported(symbol, "an attribute allconst or allseq")
    if "anyconst" in attributes:
        hardware.connect(symbol, [(wire, hardware.held(wire)) for wire in wires])
    elif "anyseq" in attributes:
        hardware.add_inputs(symbol, wires)
    elif isinstance(symbol, ast.NetSymbol):
        _add_net(process, symbol)
    elif symbol.initializer:
        _initialise(process, symbol, wires, process.value(symbol.initializer))
    elif "init" in attributes:
        value = hardware.signals.word(digits_of(symbol, attributes["init"]))
        _initialise(process, symbol, wires, resize(value, len(wires)))
    else:
        digits = default_digits(symbol, symbol.type)
        known = {
            wire: int(digit) for wire, digit in zip(wires, digits, strict=True) if digit in "01"
        }
        _initialise(process, symbol, [*known], [*known.values()])


def add_port_initializer(process: Process, port: ast.PortSymbol) -> None:
    """That of an input is a default, which slang puts into the connections."""
    if port.initializer and port.direction is not ast.ArgumentDirection.In:
        wires, value = port_wires(process, port), process.value(port.initializer)
        if port.isNetPort:
            drive(process, port, wires, value)
        else:
            _initialise(process, port, wires, value)


def _add_net(process: Process, net: ast.NetSymbol) -> None:
    wires, kind = process.wires(net), net.netType.netKind.name
    if net.delay:
        raise unsupported(net, "a delay")
    if kind in _SUPPLIES:
        drive(process, net, wires, [_SUPPLIES[kind]] * len(wires))
    elif kind not in _PLAIN_NETS:
        raise unsupported(net, f"the net type {net.netType.name}")
    if net.initializer:
        drive(process, net, wires, process.value(net.initializer))


def _initialise(process: Process, symbol: ast.Symbol, wires: Word, value: Word) -> None:
    if process.outcome():
        raise unsupported(symbol, "an initial value with a side effect")
    process.hardware.netlist.initial.update(zip(wires, value, strict=True))
    process.hardware.netlist.declared.update(zip(wires, value, strict=True))
