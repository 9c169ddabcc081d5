"""One process while it is being executed: what its variables hold so far."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, auto

from pyslang import ConstantValue, ast

from capdr._read.verilog.logic.netlist import Clock
from capdr._read.verilog.logic.words import Word, to_number
from capdr._read.verilog.rtl.flow import Flow
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.signals import default_digits, width_of
from capdr._read.verilog.text.places import Node, RefusedError, unsupported
from witness.circuit import FALSE, TRUE

DEFERRED = 1
"""Added to a wire, it is the key of the nonblocking assignments to it."""


class Kind(Enum):
    INITIAL = auto()
    COMBINATIONAL = auto()
    CLOCKED = auto()
    RESET = auto()
    """A clocked process, run once more to see what an asynchronous reset does."""


@dataclass(frozen=True)
class Context:
    """What a scope gives to the code in it."""

    symbol: ast.Symbol
    prefix: str
    clocking: ast.TimingControl | None = None
    disable: ast.Expression | None = None
    global_clocking: ast.TimingControl | None = None


class Process(ABC):
    def __init__(
        self, hardware: Hardware, context: Context, kind: Kind, clock: Clock | None = None
    ) -> None:
        self.hardware = hardware
        self.graph = hardware.graph
        self.context = context
        self.kind = kind
        self.clock = clock
        """Of the process, or else of the assertion that is being read."""
        self.flow = Flow(self.graph)
        self.locals: dict[ast.ValueSymbol, range] = {}
        self.temporaries: set[int] = set()
        """The wires of all locals so far."""
        self.counters: set[int] = set()
        """The wires of static variables that count a running loop."""
        self.inputs: set[int] = set()
        """The wires that were read as the process found them."""
        self.implied: list[Word] = []
        """The values that slang leaves implicit, as on the right of `+=` or of an output port."""
        self.calls: list[ast.SubroutineSymbol] = []
        self.reporting = False
        """Whether this is the action block of an assertion."""
        self._sampler: tuple[Node, int] | None = None
        """What is being sampled, and the first wire that is newer than it."""

    @abstractmethod
    def value(self, expression: ast.Expression) -> Word: ...

    @abstractmethod
    def execute(self, statement: ast.Statement | None) -> None: ...

    @abstractmethod
    def skip(self, statement: ast.Statement | None) -> None:
        """Notes that no path reaches the statement."""

    def branch(
        self, condition: int, if_true: ast.Statement | None, if_false: ast.Statement | None
    ) -> None:
        for side, statement in ((condition, if_true), (condition ^ 1, if_false)):
            if not self.flow.allows(side):
                self.skip(statement)
        self.flow.branch(condition, lambda: self.execute(if_true), lambda: self.execute(if_false))

    def truth(self, expression: ast.Expression) -> int:
        return self.graph.any_of(self.value(expression))

    def constant(self, expression: ast.Expression) -> ConstantValue | None:
        """As slang evaluates it, if it can."""
        value = expression.eval(ast.EvalContext(self.context.symbol))
        return value if value.value is not None else None

    def number(self, expression: ast.Expression) -> int:
        number = to_number(self.value(expression), expression.type.isSigned)
        if number is None:
            raise RefusedError(expression, "this must be a constant")
        return number

    def wires(self, symbol: ast.ValueSymbol) -> range:
        return self.locals.get(symbol) or self.hardware.signals.wires(symbol)

    def declare(self, symbol: ast.VariableSymbol, value: Word | None = None) -> None:
        """A static local keeps nothing from an earlier call, and so starts with any value."""
        wires = self.locals[symbol] = self.graph.wires(width_of(symbol))
        self.temporaries.update(wires)
        if value is None and symbol.lifetime is ast.VariableLifetime.Automatic:
            digits = default_digits(symbol, symbol.type)
            value = [int(d) if d in "01" else wire for d, wire in zip(digits, wires, strict=True)]
        for wire, bit in zip(wires, value or wires, strict=True):
            self.flow.assign(wire, TRUE, bit)

    def read(self, wires: Sequence[int]) -> Word:
        return [self._read(wire) for wire in wires]

    def _read(self, wire: int) -> int:
        condition, value = self.flow.assigned.get(wire, (FALSE, FALSE))
        if self._sampler and wire < self._sampler[1]:
            if wire not in self.temporaries and wire not in self.counters:
                self.inputs.add(wire)
                return wire
            if condition != TRUE or value > TRUE:
                raise unsupported(
                    self._sampler[0], "sampling a local variable that is not constant"
                )
        if condition == TRUE:
            return value
        self.inputs.add(wire)
        found = wire
        if self.kind is Kind.INITIAL:
            found = self.hardware.netlist.initial.get(wire, wire)
        elif self.kind is Kind.COMBINATIONAL and condition != FALSE:
            found = self.hardware.held(wire)
        return found if condition == FALSE else self.graph.select(condition, value, found)

    @contextmanager
    def sampling(self, node: Node, clock: Clock | None) -> Iterator[None]:
        """Reads values as a clock samples them: before any process runs, and at every tick."""
        outer = self._sampler, self.clock, self.flow.condition
        self._sampler, self.clock, self.flow.condition = (node, self.graph.wire()), clock, TRUE
        yield
        self._sampler, self.clock, self.flow.condition = outer

    @contextmanager
    def implying(self, value: Word) -> Iterator[None]:
        self.implied.append(value)
        yield
        self.implied.pop()

    def outcome(self) -> dict[int, tuple[int, int]]:
        """For each static wire, when the process assigns it and what it leaves there."""
        assigned = self.flow.assigned
        for key in [key for key in assigned if key & DEFERRED]:
            self.flow.assign(key ^ DEFERRED, *assigned[key])
        return {
            key: entry
            for key, entry in self.flow.assigned.items()
            if not key & DEFERRED and key not in self.temporaries
        }
