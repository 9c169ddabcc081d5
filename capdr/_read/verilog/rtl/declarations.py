"""Variables and nets: their initial values and attributes."""

from typing import cast

from pyslang import ast

from capdr._read.verilog.rtl.clocks import ignore_delay
from capdr._read.verilog.rtl.connections import all_bits, drive, port_bits
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.memories import uniform_value
from capdr._read.verilog.rtl.nets import strengths_in
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.signals import default_of, element_of, word_of
from capdr._read.verilog.rtl.variables import STRENGTHS, Source, Variable
from capdr._read.verilog.text.places import RefusedError, unsupported

_LOOKED_UP = ("Net", "Variable", "Parameter", "Subroutine", "TypeAlias", "Sequence", "Property")
_PLAIN_NETS = ("Wire", "Tri", "UWire", "WAnd", "WOr", "TriAnd", "TriOr")
_IMPLIED = {"Supply0": "supply", "Supply1": "supply", "Tri0": "pull", "Tri1": "pull"}


def is_signal(symbol: ast.ValueSymbol) -> bool:
    """Other variables, such as strings, are refused only where they are used."""
    if symbol.kind is not ast.SymbolKind.Variable:
        return symbol.kind is ast.SymbolKind.Net
    kind, static = symbol.type, cast(ast.VariableSymbol, symbol).lifetime.name == "Static"
    return static and (kind.isIntegral or (kind.isFixedSize and kind.isBitstreamType()))


def is_repeated(hardware: Hardware, symbol: ast.Symbol) -> bool:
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
    hardware.repetitions.setdefault(first, []).append(symbol)
    return True


def add_initial_value(process: Process, variable: Variable) -> None:
    graph, hardware, symbol = process.graph, process.hardware, variable.symbol
    given = hardware.attributes(symbol).get("init")
    if variable.dimensions:
        if symbol.initializer:
            variable.declared = uniform_value(process, symbol.initializer)
        elif not element_of(symbol.type).isFourState:
            variable.declared = graph.like(variable.wire, 0)
        if given or (symbol.initializer and variable.declared is None):
            hardware.flatten(variable)
    elif symbol.initializer:
        variable.declared = process.value(symbol.initializer)
    elif given:
        variable.declared = graph.resize(word_of(graph, symbol, given), graph.width(variable.wire))
    else:
        variable.declared = default_of(graph, symbol, symbol.type)
    _end_initialiser(process, symbol)


def _end_initialiser(process: Process, symbol: ast.Symbol) -> None:
    for variable, *_ in process.outcome():
        if not variable.in_routine or variable in process.found or variable.symbol.initializer:
            raise unsupported(symbol, "an initial value with a side effect")
    # A declaration that has not had its turn may have none before this one, so its value is free.
    process.hardware.read_early += [
        (variable, wire)
        for variable, wire in process.found.items()
        if variable.declared is not None
        or isinstance(variable.symbol, ast.NetSymbol)
        or not variable.symbol.initializer
    ]


def add_port_initializer(process: Process, port: ast.PortSymbol) -> None:
    """That of an input is a default, which slang puts into the connections."""
    bits, value = port_bits(process, port), process.value(port.initializer)
    if port.isNetPort:
        drive(process, port, bits, value)
        return
    for variable, *_ in bits:
        variable.declared = value
    _end_initialiser(process, port)


def add_net(process: Process, net: ast.NetSymbol) -> None:
    kind = net.netType.netKind.name
    if net.delay:
        ignore_delay(process, net.delay)
    if kind in _IMPLIED:
        value = process.graph.like(process.variable(net).wire, -int(kind[-1]))
        strength = STRENGTHS[_IMPLIED[kind]]
        drive(process, net, all_bits(process, net), value, Source.NET_TYPE, (strength, strength))
    elif kind not in _PLAIN_NETS:
        raise unsupported(net, f"the net type {net.netType.name}")
    if net.initializer:
        value, strengths = process.value(net.initializer), strengths_in(net.syntax)
        drive(process, net, all_bits(process, net), value, strengths=strengths)
