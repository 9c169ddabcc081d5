"""Makes a netlist into a circuit. Every named wire becomes an output, for waveforms."""

from collections.abc import Iterable
from itertools import chain

from capdr._read.goals import ANTECEDENT, COVER
from capdr._read.verilog.logic.clocking import Timing, apply_clocks
from capdr._read.verilog.logic.graph import Graph, LoopError, Substitution
from capdr._read.verilog.logic.history import settle_history
from capdr._read.verilog.logic.netlist import Netlist, Role
from witness import Circuit, InputError
from witness.circuit import FALSE
from witness.clocks import clock_comment
from witness.text import printable


def export(netlist: Netlist) -> Circuit:
    try:
        settle_history(netlist)
        return _circuit(netlist, apply_clocks(netlist))
    except LoopError as loop:
        raise _error(netlist, loop.nodes, "is part of a combinational loop") from None


def _error(netlist: Netlist, nodes: Iterable[int], cause: str) -> InputError:
    wires = {node for node in nodes if node in netlist.places}
    named = ((name, wire) for name, wire in netlist.names.items() if wire in wires)
    name, wire = next(named, ("a signal", min(wires)))
    return InputError(printable(f"{netlist.places[wire]}: {name} {cause}"))


def _sections(graph: Graph, timing: Timing) -> dict[Role, dict[str, int]]:
    """Each role's literals by name, in the order of their lines.

    A statement in a loop or a function makes several checks, which count as one. Only those on
    infinite runs must stay apart.
    """

    def line(place: str) -> tuple[str, int]:
        file, _, number = place.rpartition(":")
        return file, int(number)

    sections: dict[Role, dict[str, int]] = {role: {} for role in Role}
    for check in sorted(timing.checks, key=lambda check: (line(check.place), check.label)):
        section, name = sections[check.role], f"{check.label} at {check.place}"
        while check.role in (Role.JUSTICE, Role.FAIRNESS) and name in section:
            name += "'"
        section[name] = graph.either(section.get(name, FALSE), check.literal)
    return sections


def _circuit(netlist: Netlist, timing: Timing) -> Circuit:
    graph = netlist.graph
    sections = _sections(graph, timing)
    shown = {name: wire for name, wire in netlist.names.items() if wire not in netlist.contested}
    shown |= {COVER + name: literal for name, literal in sections[Role.COVERED].items()}
    shown |= {ANTECEDENT + name: literal for name, literal in sections[Role.TRIGGERED].items()}
    fairness = [*sections[Role.FAIRNESS].values()]
    if sections[Role.JUSTICE]:
        fairness += timing.ticks
    roots = [*netlist.inputs, *shown.values(), *fairness, timing.clock or FALSE]
    roots += chain.from_iterable(section.values() for section in sections.values())
    if netlist.contested and (read := netlist.contested & graph.cone(roots)):
        raise _error(netlist, read, "has more than one driver")

    resolve = Substitution(graph, graph.drivers)
    inputs, latches, gates = _resolved_cone(graph, resolve, roots)
    numbers = {node: 2 * n for n, node in enumerate([FALSE, *inputs, *latches, *gates])}

    def renumbered(literal: int) -> int:
        return numbers[literal & ~1] | literal & 1

    def final(literals: Iterable[int]) -> list[int]:
        return [renumbered(resolve(literal)) for literal in literals]

    leaves = {*inputs, *latches}
    names = {resolve(wire): name for name, wire in reversed(shown.items()) if name[0] != "$"}
    outputs = {
        name: wire
        for name, wire in shown.items()
        if resolve(wire) not in leaves or names.get(resolve(wire)) != name
    }
    symbols = {
        "i": [names.get(node, "$undefined") for node in inputs],
        "l": [names.get(node) or f"${graph.latches[node].label}" for node in latches],
        "o": [*outputs],
        "b": [*sections[Role.BAD]],
        "c": [*sections[Role.EXCLUDED]],
        "j": [*sections[Role.JUSTICE]],
    }
    operands = [sorted(map(renumbered, graph.gates[gate])) for gate in gates]
    initials = {node: graph.latches[node].initial for node in latches}
    clocks = final(filter(None, [timing.clock]))
    return Circuit(
        input_count=len(inputs),
        nexts=final(graph.latches[node].successor for node in latches),
        resets=[numbers[node] if value is None else value for node, value in initials.items()],
        lefts=[higher for _, higher in operands],
        rights=[lower for lower, _ in operands],
        outputs=final(outputs.values()),
        bads=final(sections[Role.BAD].values()),
        constraints=final(literal ^ 1 for literal in sections[Role.EXCLUDED].values()),
        fairness=final(fairness),
        justice=[[literal] for literal in final(sections[Role.JUSTICE].values())],
        symbols={(k, n): printable(x) for k, xs in symbols.items() for n, x in enumerate(xs)},
        comments=[clock_comment(clock & ~1, not clock & 1) for clock in clocks],
    )


def _resolved_cone(
    graph: Graph, resolve: Substitution, roots: list[int]
) -> tuple[list[int], list[int], list[int]]:
    """The inputs, latches and gates that remain once all wires are replaced by their drivers."""
    seen, pending = {FALSE}, [*map(resolve, roots)]
    while pending:
        if (node := pending.pop() & ~1) not in seen:
            seen.add(node)
            if node in graph.latches:
                pending.append(resolve(graph.latches[node].successor))
            else:
                pending += graph.gates.get(node, ())
    nodes = sorted(seen - {FALSE})
    return (
        [node for node in nodes if node not in graph.gates and node not in graph.latches],
        [node for node in nodes if node in graph.latches],
        [node for node in nodes if node in graph.gates],
    )
