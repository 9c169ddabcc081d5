"""One process while it is being executed: what its variables hold so far."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, auto

from pyslang import ConstantValue, ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import GLOBAL_CLOCK, Clock, Port
from capdr._read.verilog.logic.writes import store
from capdr._read.verilog.rtl.flow import Flow
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.signals import default_of, width_of
from capdr._read.verilog.rtl.variables import Variable
from capdr._read.verilog.text.places import Node, RefusedError, unsupported
from witness.circuit import TRUE

_MOST_PORTS = 256
"""A process with more writes to one memory treats its words one by one, as registers."""

DEFERRED = 1
"""Added to a wire, it is the key of the nonblocking assignments to it."""


class Kind(Enum):
    INITIAL = auto()
    """Also the initialiser of a declaration."""
    COMBINATIONAL = auto()
    CLOCKED = auto()
    FINAL = auto()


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
        self.locals: dict[ast.ValueSymbol, Variable] = {}
        self.counters: list[Variable] = []
        """The static variables that count a running loop."""
        self.counted: set[Variable] = set()
        """All that have counted one."""
        self.written: dict[Word, Variable] = {}
        """The static variables that it assigns, by their keys in the flow."""
        self.ports: dict[tuple[Variable, bool], list[Port]] = {}
        """Its writes to each memory, blocking and nonblocking."""
        self.reads: dict[tuple[Variable, int, int], bool] = {}
        """The bits that it read as it found them, and whether only routines did."""
        self.found: dict[Variable, Word] = {}
        """Wires for what it finds in a variable, where that is not known yet."""
        self.implied: list[Word] = []
        """The values that slang leaves implicit, as on the right of `+=` or of an output port."""
        self.calls: list[ast.SubroutineSymbol] = []
        self.reporting = False
        """Whether this is what an assertion does when it fails."""
        self.may_wait = False
        """Whether an event control paces it, beside which a delay is short."""
        self.delay: Node | None = None
        """The last delay that it has waited for."""
        self.sequence_local: Callable[[ast.ValueSymbol], Word] | None = None
        """Reads a local variable of the assertion that is being read."""
        self.sampler: Node | None = None
        """What is being sampled."""
        self._sampled_from = 0
        self._apart = False
        self._arrays: dict[Variable, Word] = {}

    @abstractmethod
    def value(self, expression: ast.Expression) -> Word: ...

    @abstractmethod
    def execute(self, statement: ast.Statement | None) -> None: ...

    @abstractmethod
    def variable(self, symbol: ast.ValueSymbol) -> Variable: ...

    def branch(
        self, condition: Word, if_true: Callable[[], object], if_false: Callable[[], object]
    ) -> None:
        self.flow.branch([(lambda: condition, if_true), (lambda: TRUE, if_false)])

    def truth(self, expression: ast.Expression) -> Word:
        return self.graph.is_set(self.value(expression))

    def constant(self, expression: ast.Expression) -> ConstantValue | None:
        """As slang evaluates it, if it can. That runs no assertion and has no effect."""
        value = expression.eval(ast.EvalContext(self.context.symbol))
        return value if value.value is not None else None

    def number(self, expression: ast.Expression) -> int:
        number = self.graph.number(self.value(expression), expression.type.isSigned)
        if number is None:
            raise RefusedError(expression, "this must be a constant")
        return number

    def declare(self, symbol: ast.VariableSymbol, value: Word | None = None) -> Variable:
        """Starts an automatic variable. A static one keeps its value unless it is given one."""
        if symbol.lifetime is ast.VariableLifetime.Automatic:
            wire = self.graph.wire(width_of(symbol))
            self.locals[symbol] = Variable(symbol, wire, is_local=True)
            value = default_of(self.graph, symbol, symbol.type) if value is None else value
        variable = self.variable(symbol)
        if value is not None:
            self.write(variable, 0, value)
        return variable

    def read(self, variable: Variable, low: int = 0, width: int = 0) -> Word:
        """Without a width, all of it."""
        graph, parts = self.graph, []
        width = width or graph.width(variable.wire)
        is_outer = self.sampler and not variable.in_routine
        if variable.is_local:
            is_outer = is_outer and variable.wire < self._sampled_from
        elif variable.is_free or (is_outer and variable not in self.counters):
            return self._find(variable, low, width)
        for start, size, entry in self.flow.pieces(variable.wire, low, width):
            if entry is None:
                parts.append(self._find(variable, start, size))
            elif entry[0] == TRUE:
                parts.append(entry[1])
            elif self.kind is Kind.COMBINATIONAL and not variable.in_routine:
                parts.append(graph.select(*entry, self.hardware.held(variable, start, size)))
            else:
                parts.append(graph.select(*entry, self._find(variable, start, size)))
        word = graph.concat(parts)
        if self.sampler and is_outer and word not in graph.values:
            raise unsupported(self.sampler, "sampling a local variable that is not constant")
        return word

    def _find(self, variable: Variable, low: int, width: int) -> Word:
        """As it is when the process wakes."""
        graph, wire = self.graph, variable.wire
        if self.sampler and not variable.in_routine:
            if self._apart:
                wire = self.hardware.netlist.alias(wire)
            return graph.slice(wire, low, width)
        key = variable, low, width
        self.reads[key] = self.reads.get(key, True) and bool(self.calls)
        if self.kind is Kind.INITIAL and variable.declared is not None and not variable.is_free:
            declared = graph.slice(variable.declared, low, width)
            if (
                declared in graph.values
                and variable.symbol.location not in self.hardware.lessons.raced
            ):
                return declared
        if self.kind is Kind.INITIAL or variable.in_routine:
            if variable not in self.found:
                self.found[variable] = graph.wire(graph.width(wire))
                if self.kind is not Kind.INITIAL:
                    variable.proxies.append(self.found[variable])
            wire = self.found[variable]
        return graph.slice(wire, low, width)

    def write(
        self, variable: Variable, low: int, value: Word, when: Word = TRUE, deferred: bool = False
    ) -> None:
        if not variable.is_local:
            self._require_effects(variable)
            self.written[variable.wire + deferred] = variable
        self.flow.assign(variable.wire + deferred, low, value, when)

    def array(self, memory: Variable) -> Word:
        """With the blocking writes so far."""
        if self.kind is Kind.INITIAL and (memory, False) in self.ports:
            self.hardware.flatten(memory)
        if not self.sampler:
            self.reads[memory, 0, self.graph.width(memory.wire)] = bool(self.calls)
        return memory.wire if self.sampler else self._arrays.get(memory, memory.wire)

    def write_word(
        self,
        memory: Variable,
        address: Word | None,
        low: int,
        value: Word,
        when: Word,
        deferred: bool,
    ) -> None:
        """Without an address, to every word."""
        if self.kind not in (Kind.INITIAL, Kind.CLOCKED):
            self.hardware.flatten(memory)
        self._require_effects(memory)
        when = self.graph.both(self.flow.condition, when)
        port = Port(self.clock or GLOBAL_CLOCK, when, address, low, value)
        (ports := self.ports.setdefault((memory, deferred), [])).append(port)
        if self.kind is Kind.CLOCKED and len(ports) > _MOST_PORTS:
            self.hardware.flatten(memory)
        if not deferred and self.kind is Kind.CLOCKED:
            array = self._arrays.get(memory, memory.wire)
            self._arrays[memory] = store(self.hardware.netlist, array, *port[1:])

    def _require_effects(self, variable: Variable) -> None:
        if self.sampler and not variable.in_routine:
            raise unsupported(self.sampler, "an assignment within a sampled expression")
        if self.delay and self.kind is Kind.INITIAL:
            raise unsupported(self.delay, "a delay before an assignment in an initial block")

    @contextmanager
    def sampling(self, node: Node, clock: Clock | None, apart: bool = True) -> Iterator[None]:
        """Reads values as a clock samples them: before any process runs, and at every tick.

        If kept `apart`, they are not taken for what the process itself reads after its edge.
        """
        outer = self.sampler, self._sampled_from, self._apart, self.clock, self.flow.condition
        self._apart = apart and self.kind is Kind.CLOCKED
        self.sampler, self._sampled_from = node, 2 * len(self.graph.nodes)
        self.clock, self.flow.condition = clock, TRUE
        try:
            yield
        finally:
            self.sampler, self._sampled_from, self._apart, self.clock, self.flow.condition = outer

    @contextmanager
    def implying(self, value: Word) -> Iterator[None]:
        self.implied.append(value)
        yield
        self.implied.pop()

    def assignments(self, deferred: bool) -> list[tuple[Variable, int, Word, Word]]:
        """Each static variable's pieces: the lowest bit, when it is assigned, and the value."""
        return [
            (self.written[key], low, enable, value)
            for key, low, enable, value in self.flow.assigned()
            if key in self.written and key & DEFERRED == deferred
        ]

    def outcome(self) -> list[tuple[Variable, int, Word, Word]]:
        """The same once the nonblocking assignments have landed."""
        for variable, low, enable, value in self.assignments(deferred=True):
            self.written[variable.wire] = variable
            self.flow.assign(variable.wire, low, value, enable)
        return self.assignments(deferred=False)
