"""What the ticks of one round make of a register or a memory. Each race has a choice of its own."""

from collections.abc import Callable, Sequence

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Clock, Netlist, Port, Write
from capdr._read.verilog.logic.views import View
from witness.circuit import FALSE, TRUE

Tick = tuple[Word, View]
"""When an edge comes, and the values that it finds."""
_Ticks = Callable[[Clock], list[Tick]]


def write_register(netlist: Netlist, value: Word, writes: Sequence[Write], ticks: _Ticks) -> Word:
    graph, earlier = netlist.graph, FALSE
    for clock, enable, written in writes:
        for tick, view in ticks(clock):
            when = graph.both(tick, view(enable))
            loses = earlier and graph.both(earlier, graph.wire())
            value = graph.select(graph.both(when, loses ^ 1), view(written), value)
            earlier = graph.either(earlier, when)
    return value


def write_memory(netlist: Netlist, array: Word, processes: list[list[Port]], ticks: _Ticks) -> Word:
    """All processes write, and then any that has rivals may write again, to come after them."""
    active = [ports for ports in processes if ticks(ports[0].clock)]
    rivals = [
        ports
        for ports in active
        if any(others is not ports and share_bits(netlist, ports, others) for others in active)
    ]
    again = (rivals * (len(rivals) - 1))[:-1]
    for ports, runs in [*((p, TRUE) for p in active), *((p, netlist.graph.wire()) for p in again)]:
        for tick, view in ticks(ports[0].clock):
            for _, enable, address, low, value in ports:
                when = netlist.graph.all_of([runs, tick, view(enable)])
                where = None if address is None else view(address)
                array = store(netlist, array, when, where, low, view(value))
    return array


def share_bits(netlist: Netlist, ports: list[Port], others: list[Port]) -> bool:
    ours, theirs = (
        {(port.low, port.low + netlist.graph.width(port.value)) for port in each}
        for each in (ports, others)
    )
    return any(a < d and c < b for a, b in ours for c, d in theirs)


def store(
    netlist: Netlist, array: Word, when: Word, address: Word | None, low: int, value: Word
) -> Word:
    """Without an address, the value goes to every word."""
    graph = netlist.graph
    if address is None:
        return graph.select(when, netlist.filled(value, *graph.nodes[array >> 1].sort), array)
    if (width := graph.width(array)) > graph.width(value):
        # Spelt with a mask, from which the word-level rewriter sees that no other bit changes.
        mask = graph.splice(graph.zero(width), low, graph.like(value, -1))
        kept = graph.both(graph.read(array, address), mask ^ 1)
        value = graph.either(kept, graph.both(graph.splice(graph.zero(width), low, value), mask))
    return graph.select(when, graph.write(array, address, value), array)
