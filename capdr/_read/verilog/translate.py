"""Makes a netlist into a circuit. Every named wire becomes an output, for waveforms."""

import logging
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from capdr._read.verilog.netlist import Cell, Netlist
from witness import Circuit
from witness.builder import Builder
from witness.circuit import FALSE, TRUE
from witness.clocks import clock_comment
from witness.text import printable

_GATES = ("$_AND_", "$_NOT_")
_STATE = ("$_DFF_P_", "$_DFF_N_", "$_FF_", "$anyconst", "$initstate")
_WITHOUT_EFFECT = ("$anyseq", "$cover", "$fair", "$print", "$scopeinfo")

_log = logging.getLogger(__name__)


def translate(netlist: Netlist) -> Circuit:
    asserts, assumes = _checks(netlist)
    names = {net: name for name, net in reversed(netlist.wires.items())}
    drivers = _drivers(netlist, names)
    roots = [cell.net(pin) for cell in asserts + assumes for pin in ("A", "EN")]
    nets = _cone(drivers, [*netlist.inputs, *roots, *netlist.wires.values()])
    inputs = [net for net in nets if net not in drivers]
    latches = {net: drivers[net] for net in nets if net in drivers and drivers[net].kind in _STATE}
    literals = {net: 2 * n for n, net in enumerate([FALSE, *inputs, *latches])} | {TRUE: TRUE}
    builder = Builder(Circuit(input_count=len(inputs), nexts=[FALSE] * len(latches)))
    for net in _gate_order(netlist, drivers, [net for net in nets if net not in literals], names):
        left = literals[(cell := drivers[net]).net("A")]
        is_and = cell.kind == "$_AND_"
        literals[net] = builder.conjoin(left, literals[cell.net("B")]) if is_and else left ^ 1

    def violated(cell: Cell) -> int:
        return builder.conjoin(literals[cell.net("EN")], literals[cell.net("A")] ^ 1)

    def latch(net: int, cell: Cell) -> tuple[int, int]:
        if cell.kind == "$initstate":
            return FALSE, TRUE
        successor = literals[cell.net("D") if "D" in cell.pins else net]
        return successor, netlist.initial.get(net, literals[net])

    bads, constraints = [*map(violated, asserts)], [violated(cell) ^ 1 for cell in assumes]
    nexts_and_resets = [latch(net, cell) for net, cell in latches.items()]
    leaves = {*inputs, *latches}
    outputs = {n: net for n, net in netlist.wires.items() if net not in leaves or names[net] != n}
    sections = {
        "i": [names.get(net, "$undefined") for net in inputs],
        "l": [names.get(net) or f"${netlist.place(cell)}" for net, cell in latches.items()],
        "o": [*outputs],
        "b": [*map(netlist.describe, asserts)],
    }
    return replace(
        builder.finish(),
        nexts=[successor for successor, _ in nexts_and_resets],
        resets=[reset for _, reset in nexts_and_resets],
        outputs=[literals[net] for net in outputs.values()],
        bads=bads,
        constraints=constraints,
        symbols={(k, n): printable(x) for k, xs in sections.items() for n, x in enumerate(xs)},
        comments=[
            clock_comment(literals[net], kind == "$_DFF_P_") for net, kind in netlist.clocks()
        ],
    )


def _checks(netlist: Netlist) -> tuple[list[Cell], list[Cell]]:
    """The assertions, in the order of their lines, and the assumptions."""
    for cell in netlist.cells:
        if cell.kind == "$live":
            raise netlist.error(cell, "this is a liveness property, and CAPDR checks only safety")
        if cell.kind not in (*_GATES, *_STATE, *_WITHOUT_EFFECT, "$assert", "$assume"):
            raise netlist.error(cell, f"{cell.kind} is a black box, or is not supported")
    if any(cell.kind == "$cover" for cell in netlist.cells):
        _log.warning("cover statements are not checked")

    def line(cell: Cell) -> tuple[str, int, str]:
        file, _, number = netlist.place(cell).rpartition(":")
        return file, int(number) if number.isdecimal() else 0, netlist.describe(cell)

    if not (asserts := sorted((c for c in netlist.cells if c.kind == "$assert"), key=line)):
        raise netlist.error(
            None, f"the module {netlist.module} has no assertion, so nothing to prove"
        )
    return asserts, [cell for cell in netlist.cells if cell.kind == "$assume"]


def _drivers(netlist: Netlist, names: dict[int, str]) -> dict[int, Cell]:
    """A net without a driver takes any value in any step."""
    driven: list[tuple[int, Cell | None]] = [(net, None) for net in netlist.inputs]
    driven += [(net, cell) for cell in netlist.cells for net in cell.outputs]
    drivers: dict[int, Cell | None] = {FALSE: None, TRUE: None}
    for net, cell in driven:
        if net in drivers:
            name = names.get(net, "a signal") if net > TRUE else "a signal"
            raise netlist.error(cell, f"{name} has more than one driver")
        drivers[net] = cell
    return {net: cell for net, cell in drivers.items() if cell and cell.kind != "$anyseq"}


def _operands(cell: Cell) -> list[int]:
    return [cell.net(pin) for pin in ("A", "B", "D") if pin in cell.pins]


def _cone(drivers: dict[int, Cell], roots: list[int]) -> list[int]:
    nets = [net for net in dict.fromkeys(roots) if net > TRUE]
    seen = {FALSE, TRUE, *nets}
    for net in nets:  # The list grows meanwhile.
        for operand in _operands(drivers[net]) if net in drivers else ():
            if operand not in seen:
                seen.add(operand)
                nets.append(operand)
    return sorted(nets)


def _gate_order(
    netlist: Netlist, drivers: dict[int, Cell], gates: list[int], names: dict[int, str]
) -> list[int]:
    graph = {net: _operands(drivers[net]) for net in gates}
    try:
        return [net for net in TopologicalSorter(graph).static_order() if net in graph]
    except CycleError as error:
        net = next((net for net in error.args[1] if net in names), error.args[1][0])
        cause = f"{names.get(net, 'a signal')} is part of a combinational loop"
        raise netlist.error(drivers[net], cause) from None
