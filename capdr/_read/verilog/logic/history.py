"""The registers behind `$past` and its kin, and what they hold before the first tick."""

from capdr._read.verilog.logic.graph import Substitution
from capdr._read.verilog.logic.netlist import Netlist
from witness.circuit import TRUE


def settle_history(netlist: Netlist) -> None:
    """Each starts with what the declarations make of its expression, or else with any value.

    Those that sample one signal under several names become one, so that an assumption on one name
    has its effect on an assertion on another from the first tick on.
    """
    graph = netlist.graph
    defaults = {wire: value for wire, value in netlist.declared.items() if value <= TRUE}
    before_time = Substitution(graph, defaults)
    drivers = {wire: lit for wire, lit in graph.drivers.items() if wire not in netlist.contested}
    resolve = Substitution(graph, drivers)
    known: dict[tuple[int | None, ...], int] = {}
    for (literal, clock), output in netlist.pasts.items():
        if (initial := before_time(literal)) <= TRUE:
            netlist.initial[output] = defaults[output] = initial
        sign = (sampled := resolve(literal)) & 1
        ticks = clock.signal and resolve(clock.signal), resolve(clock.gate)
        key = sampled ^ sign, initial ^ sign if initial <= TRUE else None, *ticks
        if (same := known.setdefault(key, output ^ sign) ^ sign) != output:
            graph.drivers[output] = drivers[output] = same
            del netlist.registers[output]
