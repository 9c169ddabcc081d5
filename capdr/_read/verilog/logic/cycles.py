"""Decides whether a step can be a whole cycle of one clock, or must be any moment."""

from collections.abc import Callable, Iterable, Iterator

from capdr._read.verilog.logic.domains import Domains
from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Clock, Netlist
from capdr._read.verilog.logic.substitution import Substitution, cone
from witness.circuit import FALSE, TRUE


def find_cycles(
    netlist: Netlist, domains: Domains, clocks: Iterable[Clock]
) -> tuple[Word, dict[Word, Word]] | None:
    """The one clock input, and for each clock the condition on which it rises with that input.

    A step then stands for the moment before the edge. So nothing else may depend on the input.
    """
    graph = netlist.graph
    edges = dict.fromkeys(edge for clock in clocks for edge in domains.of(clock).ticks)
    signals = dict.fromkeys(signal for signal, _ in edges)
    inputs = [signal for signal in signals if signal is not None and domains.is_input(signal)]
    if len(inputs) != 1 or None in signals:
        return None
    [root] = inputs
    low, high = domains.during(root ^ 1), domains.during(root)
    cycles, latches = {root: TRUE, FALSE: FALSE, TRUE: FALSE}, dict[Word, Word]()
    for signal in signals:
        if signal is None or signal in cycles:
            continue
        # A clock gate: low with the input, and otherwise set by latches that were open till then.
        held = {graph.origin(leaf)[0] for leaf in domains.leaves([high(signal)])}
        if low(signal) != FALSE or not held <= netlist.held.keys():
            return None
        opened = {wire: low(netlist.held[wire]) for wire in sorted(held)}
        if held & {graph.origin(leaf)[0] for leaf in domains.leaves(opened.values())}:
            return None
        cycles[signal] = Substitution(graph, opened.get, follows=False)(high(signal))
        latches |= opened
    roots = [*_data(netlist, domains, clocks), *cycles.values(), *(gate for _, gate in edges)]
    # The first test is cheap, and is too coarse only for a clock that is a bit of a vector.
    if all(_reads(netlist, domains, roots, root, view) for view in (int, domains.resolve)):
        return None
    netlist.held.update(latches)
    return root, cycles


def _data(netlist: Netlist, domains: Domains, clocks: Iterable[Clock]) -> Iterator[Word]:
    """Whatever registers and checks read, other than as their clock."""
    yield from (check.literal for check in netlist.checks)
    yield from (literal for literal, _ in netlist.samples)
    yield from netlist.initial.values()
    yield from (reset for clock in clocks for reset in domains.of(clock).resets)
    for register in netlist.registers.values():
        yield from (word for _, *words in register.writes for word in words)
    for ports in (ports for processes in netlist.memories.values() for ports in processes):
        yield from (word for p in ports for word in (p.enable, p.address or FALSE, p.value))


def _reads(
    netlist: Netlist, domains: Domains, roots: list[Word], bit: Word, view: Callable[[Word], Word]
) -> bool:
    graph = netlist.graph
    leaf = graph.origin(bit & ~1)[0]

    def behind(word: Word) -> Iterable[Word] | None:
        if word in graph.drivers or word in netlist.held:
            return [view(graph.drivers[word] if word in graph.drivers else netlist.held[word])]
        return () if graph.origin(word)[0] == leaf else None

    found = cone(graph, map(view, roots), behind)
    return any(graph.origin(word)[0] == leaf and domains.overlap(word, bit) for word in found)
