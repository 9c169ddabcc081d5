"""Gives each variable its value, once it is known what drives each of its bits."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from pyslang import ast

from capdr._read.verilog.logic.graph import READS_UNKNOWN, Word
from capdr._read.verilog.logic.netlist import Register, Write
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.nets import resolve_net
from capdr._read.verilog.rtl.variables import Drive, Source, Variable
from witness import InputError
from witness.circuit import FALSE
from witness.text import printable

_YIELDING = (Source.NET_TYPE, Source.OUTSIDE)
_MOST_WRITERS = 16
"""Of a memory. Their races grow with the square of their number."""


def pass_through_ports(hardware: Hardware) -> None:
    """A net that a port joins to another is driven there."""
    pending = [variable for variable in hardware.variables.values() if variable.joins]
    while pending:
        inner, kept = pending.pop(), []
        for low, _, drives in _pieces(hardware, inner):
            joins = [join for join in inner.joins if 0 <= low - join[0] < join[1]]
            for start, _, outer, outer_low in joins[:1] if drives else ():
                outer.drives += (each._replace(low=low - start + outer_low) for each in drives)
                pending += [outer] if outer.joins else []
            kept += [] if joins else drives
        inner.drives = kept


def _pieces(hardware: Hardware, variable: Variable) -> Iterator[tuple[int, int, list[Drive]]]:
    """Cuts it wherever a driver or a join starts or ends."""
    graph = hardware.graph
    spans = [(each.low, graph.width(each.value)) for each in variable.drives]
    joined = [(low, width) for low, width, _, _ in variable.joins]
    ends = {end for low, width in (*spans, *joined) for end in (low, low + width)}
    cuts = sorted({0, graph.width(variable.wire), *ends})
    found: list[list[Drive]] = [[] for _ in cuts]
    for drive, (low, width) in zip(variable.drives, spans, strict=True):
        for n in range(bisect_left(cuts, low), bisect_left(cuts, low + width)):
            value = graph.slice(drive.value, cuts[n] - low, cuts[n + 1] - cuts[n])
            found[n].append(drive._replace(low=cuts[n], value=value))
    return ((low, high - low, found[n]) for n, (low, high) in enumerate(pairwise(cuts)))


def drive(hardware: Hardware, variable: Variable, initial: Word | None) -> None:
    graph, netlist, drives = hardware.graph, hardware.netlist, variable.drives
    if variable.is_input and (rivals := [d for d in drives if d.source not in _YIELDING]):
        cause = f"{hardware.name(variable.symbol)} has more than one driver"
        raise InputError(printable(f"{rivals[0].place}: {cause}"))
    if variable.is_free or variable.is_input:
        return
    if variable.in_routine and not _is_private(variable):
        return
    if variable.dimensions:
        if len(netlist.memories.setdefault(variable.wire, [])) > _MOST_WRITERS:
            hardware.flatten(variable)
        netlist.initial.update({} if initial is None else {variable.wire: initial})
        return
    graph.drivers.update(dict.fromkeys(variable.proxies, variable.wire))
    parts = []
    for low, width, found in _pieces(hardware, variable):
        start = None if initial is None else graph.slice(initial, low, width)
        parts.append(_piece(hardware, variable, low, width, found, start))
    graph.drivers[variable.wire] = graph.concat(parts)
    if drives:
        netlist.places[variable.wire] = drives[0].place, hardware.name(variable.symbol)
    if variable.held is not None and initial is not None:
        netlist.initial[variable.held] = initial


def _is_private(variable: Variable) -> bool:
    """Whether one clocked process alone keeps something in it.

    Otherwise what a call finds there depends on how often a simulator has run whom, so it is free.
    """
    clocks = {drive.clock for drive in variable.drives}
    return (
        bool(variable.proxies)
        and None not in clocks
        and (not clocks or len(variable.proxies) == len(clocks) == 1)
    )


def _piece(
    hardware: Hardware,
    variable: Variable,
    low: int,
    width: int,
    drives: list[Drive],
    start: Word | None,
) -> Word:
    graph, netlist = hardware.graph, hardware.netlist
    for first, count, outer, outer_low in variable.joins:
        if 0 <= low - first < count:
            return graph.slice(outer.wire, low - first + outer_low, width)
    inner = [each for each in drives if each.source is not Source.OUTSIDE]
    sources = [each.source for each in inner if each.source is not Source.NET_TYPE]
    is_net = isinstance(variable.symbol, ast.NetSymbol)
    if len(inner) < len(drives) and (not sources or (is_net and Source.PORT not in sources)):
        if not sources or any(graph.flags[each.value >> 1] & READS_UNKNOWN for each in inner):
            hardware.outside.setdefault(variable, next(d.place for d in drives if d not in inner))
        inner = drives if is_net and inner else [next(d for d in drives if d not in inner)]
    if not inner:
        return graph.leaf("open", width) if is_net else _undriven(hardware, variable, low, start)
    if sources and all(source is Source.CLOCKED for source in sources):
        wire = graph.wire(width)
        writes = [Write(each.clock, each.enable, each.value) for each in inner if each.clock]
        netlist.registers[wire] = Register(inner[0].place, writes)
        netlist.initial.update({} if start is None else {wire: start})
        return wire
    if len(sources) > 1 and not (is_net and {*sources} == {Source.CONTINUOUS}):
        netlist.contested[wire := graph.wire(width)] = (
            inner[-1].place,
            hardware.name(variable.symbol),
        )
        hardware.contested.add(variable)
        return wire
    return resolve_net(hardware, inner)


def _undriven(hardware: Hardware, variable: Variable, low: int, start: Word | None) -> Word:
    """It keeps its initial value. Without one it is free in each step, unless it is in a memory."""
    graph, parts = hardware.graph, []
    is_memory = variable.symbol.type.isUnpackedArray and variable.is_clocked
    for part in graph.parts(start or FALSE):
        width, op = graph.width(part), graph.nodes[graph.origin(part)[0] >> 1].op
        if op == "x" and not is_memory:
            parts.append(graph.wire(width))
        else:
            parts.append(part if op in ("const", "z") else hardware.held(variable, low, width))
        low += width
    return graph.concat(parts)
