"""What all processes of a design share: the netlist, and who drives which of its wires."""

from collections.abc import Iterable

from pyslang import ConstantValue, ast

from capdr._read.verilog.logic.netlist import Netlist, Register
from capdr._read.verilog.rtl.signals import Signals
from capdr._read.verilog.text.compilation import Elaborated
from capdr._read.verilog.text.places import Node, RefusedError
from witness.circuit import TRUE


class Hardware:
    def __init__(self, design: Elaborated) -> None:
        self.design = design
        self.places = design.places
        self.netlist = Netlist()
        self.graph = self.netlist.graph
        self.signals = Signals(self.netlist)
        self.settled: set[ast.Statement] = set()
        """The assertions that are in the netlist, and the statements that no path reaches."""
        self._inputs: set[int] = set()
        self._namesakes: dict[tuple[str, str], dict[ast.Statement, int]] = {}
        self._joined: dict[int, int] = {}
        self._held: dict[int, int] = {}

    def name(self, symbol: ast.Symbol) -> str:
        """Its path below the top module."""
        return symbol.hierarchicalPath.removeprefix(f"{self.design.top.hierarchicalPath}.")

    def attributes(self, symbol: ast.Symbol) -> dict[str, ConstantValue]:
        """One that is set to 0 is absent, unless that is an initial value."""
        found = self.design.compilation.getAttributes(symbol)
        return {
            each.name: each.value for each in found if each.value.isTrue() or each.name == "init"
        }

    def label(self, statement: ast.Statement, name: str) -> str:
        """Tells apart the statements of one name in one line, as from a macro."""
        namesakes = self._namesakes.setdefault((name, self.places.of(statement)), {})
        number = namesakes.setdefault(statement, len(namesakes) + 1)
        return name if number == 1 else f"{name}#{number}"

    def add_inputs(self, node: Node, wires: Iterable[int]) -> None:
        """Wires that take any value in each step, and that nothing may drive."""
        for wire in wires:
            self._claim(node, wire, self.places.of(node))
            self._inputs.add(wire)

    def connect(self, node: Node, pairs: Iterable[tuple[int, int]]) -> None:
        """Drives each wire continuously, with the literal beside it."""
        place = self.places.of(node)
        for wire, literal in pairs:
            while wire in self._joined:
                wire = self._joined[wire]
            if self.graph.drivers.get(wire) != literal:
                self._claim(node, wire, place)
                self.graph.drivers[wire] = literal

    def join(self, node: Node, pairs: list[tuple[int, int]]) -> None:
        """Makes each wire the same net as the one beside it, so that either may be driven."""
        self.connect(node, pairs)
        self._joined.update(pairs)

    def claim_for_process(self, node: Node, wires: Iterable[int], clocked: bool) -> None:
        """Only clocked processes may share a variable that anything else reads."""
        place, registers = self.places.of(node), self.netlist.registers
        for wire in wires:
            if not (clocked and wire in registers):
                self._claim(node, wire, place)
            if clocked and wire not in registers:
                registers[wire] = Register(place)

    def _claim(self, node: Node, wire: int, place: str) -> None:
        if wire in self._inputs or wire in self._joined:
            name = next((n for n, each in self.netlist.names.items() if each == wire), "a signal")
            raise RefusedError(node, f"{name} has more than one driver")
        if wire in self.netlist.places:
            self.netlist.contested.add(wire)
        self.netlist.places[wire] = place

    def held(self, wire: int) -> int:
        """The wire's value a step ago."""
        if wire not in self._held:
            self._held[wire] = self.graph.wire()
        return self._held[wire]

    def finish(self) -> Netlist:
        """Does what had to wait until all drivers and initial values were known."""
        netlist, drivers = self.netlist, self.graph.drivers
        for wire, value in [*netlist.initial.items()]:
            if value in self.signals.undefined and wire in netlist.registers:
                del netlist.initial[wire]
            if wire not in netlist.places and wire not in netlist.registers:
                drivers[wire] = value if value <= TRUE else self.held(wire)
        for wire, held in self._held.items():
            drivers[held] = netlist.remember(wire, wire, netlist.places.get(wire, "held"))
        return netlist
