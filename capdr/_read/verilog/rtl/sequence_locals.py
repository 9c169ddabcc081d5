"""The local variables of a sequence or a property, which each attempt has for itself.

If a read comes a fixed number of ticks after the assignment, it is a `$past`. Otherwise the
variable becomes a free constant, and the assignment the demand that the two are equal: an assertion
holds for every attempt if it holds for every constant. That serves where one failing match is
enough, as in an antecedent, and nowhere in an assumption.
"""

from dataclasses import dataclass
from typing import NamedTuple

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.effects import has_effects
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.text.places import Node, unsupported
from witness.circuit import TRUE


class Time(NamedTuple):
    """Some ticks after a moment whose distance from all others varies."""

    moment: object
    ticks: int = 0


@dataclass
class _Binding:
    value: Word
    time: Time
    demand: Word | None
    """A wire that the sequence tests where it assigns, if a guess may stand for the value."""
    guess: Word | None = None


class Locals:
    def __init__(self, process: Process, statement: Node) -> None:
        self._process = process
        self._statement = statement
        self.time = Time(object())
        self.bindings: dict[ast.ValueSymbol, _Binding] = {}
        self.may_guess = False
        self.guesses = False
        self.assignments = 0

    def advance(self, fewest: int, most: int | None) -> None:
        is_fixed = fewest == most
        self.time = Time(self.time.moment, self.time.ticks + fewest) if is_fixed else Time(object())

    def drift(self) -> None:
        self.advance(0, None)

    def initialise(self, variable: ast.VariableSymbol) -> None:
        if variable.initializer:
            with self._process.sampling(self._statement, self._process.clock):
                value = self._process.value(variable.initializer)
            self.bindings[variable] = _Binding(value, self.time, None)

    def assign(self, item: ast.Expression) -> Word:
        """Runs a match item. The result must hold in the same tick."""
        process, graph = self._process, self._process.graph
        match item:
            case ast.AssignmentExpression(left=ast.NamedValueExpression(symbol=symbol)):
                with process.implying(self.read(symbol) if item.isCompound else TRUE):
                    value = process.value(item.right)
            case ast.UnaryExpression(operand=ast.NamedValueExpression(symbol=symbol)):
                old = self.read(symbol)
                value = graph.apply(
                    "add", old, graph.like(old, 1 if "incr" in item.op.name else -1)
                )
            case ast.CallExpression() if not has_effects(item):
                return TRUE
            case _:
                raise unsupported(
                    self._statement, "a match item that does more than assign or print"
                )
        self.assignments += 1
        demand = graph.wire() if self.may_guess else None
        graph.drivers.update({demand: TRUE} if demand else {})
        self.bindings[symbol] = _Binding(value, self.time, demand)
        return demand or TRUE

    def read(self, symbol: ast.ValueSymbol) -> Word:
        graph, netlist, clock = (
            self._process.graph,
            self._process.hardware.netlist,
            self._process.clock,
        )
        if (binding := self.bindings.get(symbol)) is None:
            what = f"reading {symbol.name} where it has no value, or one from a branch,"
            raise unsupported(self._statement, what)
        value, (moment, ticks) = binding.value, binding.time
        if value in graph.values:
            return value
        if moment is self.time.moment and clock:
            for _ in range(self.time.ticks - ticks):
                value = netlist.past(value, clock)
            return value
        if binding.demand is None:
            what = f"reading {symbol.name} after a varying delay, unless an antecedent sets it,"
            raise unsupported(self._statement, what)
        if binding.guess is None:
            binding.guess, self.guesses = graph.wire(graph.width(value)), True
            graph.drivers[binding.guess] = netlist.hold(binding.guess)
            graph.drivers[binding.demand] = graph.equal(binding.guess, value)
        return binding.guess
