"""A monitor for the ends of a sequence's matches, with a register for each way to go on."""

from functools import partial

from capdr._read.verilog.logic.netlist import Clock, Netlist
from capdr._read.verilog.sva.cases import Cases
from capdr._read.verilog.sva.sequences import Sequence, can_go_on, derive, matches_empty
from witness.circuit import FALSE, TRUE


def watch_endings(netlist: Netlist, cases: Cases, sequence: Sequence, clock: Clock) -> int:
    """A literal that is true at each tick at which a match ends, whenever it began."""
    graph, ends = netlist.graph, FALSE
    open_rests = [(sequence, TRUE)]
    successors: dict[Sequence, int] = {}
    for rest, is_open in open_rests:  # The list grows meanwhile.
        for later, condition in cases.conditions(partial(derive, rest)).items():
            taken = graph.both(is_open, condition)
            ends = graph.either(ends, taken if matches_empty(later) else FALSE)
            if not can_go_on(later):
                continue
            if later not in successors:
                output, successors[later] = netlist.register(clock, "monitor", FALSE)
                open_rests.append((later, output))
            wire = successors[later]
            graph.drivers[wire] = graph.either(graph.drivers.get(wire, FALSE), taken)
    return ends
