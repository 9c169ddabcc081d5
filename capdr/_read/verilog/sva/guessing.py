"""A monitor that guesses which attempt will fail, and follows only that one.

It has a register for each demand, where following all attempts takes one for each set of demands.
But it may overlook a failure on any one run, so it cannot serve an assumption.
"""

from functools import partial

from capdr._read.verilog.logic.netlist import Clock, Netlist
from capdr._read.verilog.sva.cases import Cases
from capdr._read.verilog.sva.properties import Property, is_strong, progress
from witness.circuit import FALSE


def guess_failure(
    netlist: Netlist, cases: Cases, formula: Property, clock: Clock, start: int, disable: int
) -> tuple[int, int]:
    """Literals that can be true exactly if an attempt fails, and if it would without more ticks.

    Precondition: no attempt can starve.
    """
    graph = netlist.graph
    open_demands = [(formula, graph.both(start, graph.wire()))]
    successors: dict[Property, int] = {}
    entered: dict[Property, int] = {}
    ended = disable
    for demand, is_open in open_demands:  # The list grows meanwhile.
        untaken = is_open
        for clause, condition in cases.conditions(partial(progress, demand)).items():
            taken = graph.both(graph.both(untaken, condition), graph.wire())
            untaken = graph.both(untaken, taken ^ 1)
            for each in sorted(clause, key=repr):
                if each not in successors:
                    output, successors[each] = netlist.register(clock, "monitor", FALSE, disable)
                    open_demands.append((each, output))
                entered[each] = graph.either(entered.get(each, FALSE), taken)
        ended = graph.either(ended, untaken)  # The demand is met, or the guess gives up.
    for demand, successor in successors.items():
        graph.drivers[successor] = graph.both(entered[demand], ended ^ 1)
    was_open = graph.any_of(is_open for _, is_open in open_demands)
    strong, weak = (
        graph.any_of(is_open for demand, is_open in open_demands[1:] if is_strong(demand) == kind)
        for kind in (True, False)
    )
    fails = graph.all_of([was_open, ended ^ 1, graph.any_of(entered.values()) ^ 1])
    return fails, graph.both(strong, weak ^ 1)
