"""A design as gates, clocked registers and checks, before it is known what a step is."""

from dataclasses import dataclass, field
from enum import Enum, auto

from capdr._read.verilog.logic.graph import Graph
from witness.circuit import FALSE, TRUE


@dataclass(frozen=True, slots=True)
class Clock:
    signal: int | None
    """Ticks when this literal rises. The global clock has none, and ticks in every step."""
    gate: int = TRUE


GLOBAL_CLOCK = Clock(None)


@dataclass(frozen=True, slots=True)
class Write:
    clock: Clock
    enable: int
    value: int


@dataclass(slots=True)
class Register:
    label: str
    writes: list[Write] = field(default_factory=list)
    resets: list[tuple[int, int]] = field(default_factory=list)
    """Conditions that act without a clock, each with the value that it forces."""


class Role(Enum):
    """What the literal of a check says."""

    BAD = auto()
    """An assertion fails."""
    EXCLUDED = auto()
    """An assumption fails."""
    COVERED = auto()
    TRIGGERED = auto()
    """The antecedent of an assertion matches."""
    JUSTICE = auto()
    """An assertion fails if this recurs for ever."""
    FAIRNESS = auto()
    """An assumption fails unless this recurs for ever."""


@dataclass(frozen=True, slots=True)
class Check:
    role: Role
    label: str
    place: str
    clock: Clock | None
    """Without one, the literal counts in every step."""
    literal: int


class Netlist:
    def __init__(self) -> None:
        self.graph = Graph()
        self.first_step = self.graph.latch(FALSE, TRUE, "initstate")
        self.inputs: list[int] = []
        self.names: dict[str, int] = {}
        """Each named bit. Of those that are one signal, the earliest gives it its name."""
        self.registers: dict[int, Register] = {}
        self.initial: dict[int, int] = {}
        self.declared: dict[int, int] = {}
        """The initial values that declarations give, which `$past` sees before the first tick."""
        self.pasts: dict[tuple[int, Clock], int] = {}
        self.checks: list[Check] = []
        self.places: dict[int, str] = {}
        """Where each wire is driven."""
        self.contested: set[int] = set()
        """Wires with several drivers, which is harmless if nothing reads them: a loop counter."""

    def register(self, clock: Clock, label: str, initial: int | None) -> tuple[int, int]:
        """Its output, and the wire for its next value, which the caller drives."""
        output, successor = self.graph.wires(2)
        self.registers[output] = Register(label, [Write(clock, TRUE, successor)])
        if initial is not None:
            self.initial[output] = initial
        return output, successor

    def past(self, literal: int, clock: Clock) -> int:
        """The literal's value at the clock's last tick."""
        if (literal, clock) not in self.pasts:
            output, successor = self.register(clock, "past", None)
            self.graph.drivers[successor] = literal
            self.pasts[literal, clock] = output
        return self.pasts[literal, clock]

    def remember(self, wire: int, successor: int, label: str) -> int:
        """The successor's value a step ago, and at first the wire's initial value."""
        initial = self.initial.get(wire)
        if initial is None or initial <= TRUE:
            return self.graph.latch(successor, initial, label)
        latch = self.graph.latch(successor, FALSE, label)
        return self.graph.select(self.first_step, initial, latch)
