"""What state starts with: the registers behind `$past` and its kin, and initial values."""

from capdr._read.verilog.logic.domains import Domains
from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Netlist, Register, Write
from capdr._read.verilog.logic.substitution import Substitution
from witness.circuit import TRUE


def settle_history(netlist: Netlist) -> None:
    """Each past starts with what the declarations make of its expression, or else with any value.

    Those that sample one signal under several names become one, so that an assumption on one name
    has its effect on an assertion on another from the first tick on.
    """
    graph, domains = netlist.graph, Domains(netlist, netlist.graph.drivers)
    defaults = dict(netlist.declared)
    before_time = Substitution(graph, defaults.get, follows=False)
    known: dict[object, Word] = {}
    for (word, clock), output in netlist.pasts.items():
        defaults[output] = before_time(word)
        sampled, parts, low = domains.resolve(word), [], 0
        for initial in graph.parts(defaults[output]):
            piece = graph.slice(sampled, low, graph.width(initial))
            low, is_given = low + graph.width(initial), initial in graph.values
            for part in [piece] if is_given else graph.parts(piece):
                whole, start = (part, 0) if is_given else graph.origin(part)
                sign = whole & 1
                key = whole ^ sign, is_given and initial ^ sign, is_given, domains.of(clock).ticks
                if key not in known:
                    known[key] = wire = graph.wire(graph.width(whole))
                    netlist.registers[wire] = Register("past", [Write(clock, TRUE, whole ^ sign)])
                    if is_given:
                        netlist.initial[wire] = initial ^ sign
                parts.append(graph.slice(known[key] ^ sign, start, graph.width(part)))
        graph.drivers[output] = graph.concat(parts)


class Initials:
    """Makes the states that carry values from one step to the next."""

    def __init__(self, netlist: Netlist) -> None:
        self._netlist = netlist
        self._graph = graph = netlist.graph
        resolve = Substitution(graph, graph.drivers.get)
        self._initial = {wire: resolve(value) for wire, value in netlist.initial.items()}

    def remember(self, wire: Word, successor: Word, label: str) -> Word:
        """The successor's value a step ago, and at first the wire's initial value."""
        graph, initial = self._graph, self._initial.get(wire)
        if initial is None or graph.nodes[wire >> 1].address:
            return graph.state(successor, initial, label)
        parts, low = [], 0
        for part in graph.parts(initial):
            later = graph.slice(successor, low, graph.width(part))
            low += graph.width(part)
            if part in graph.values:
                parts.append(graph.state(later, part, label))
            elif graph.nodes[graph.origin(part)[0] >> 1].op in ("x", "z"):
                parts.append(graph.state(later, None, label))
            else:
                state = graph.state(later, graph.like(part, 0), label)
                parts.append(graph.select(self._netlist.first_step, part, state))
        return graph.concat(parts)
