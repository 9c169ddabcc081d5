"""A design as words, clocked registers and checks, before it is known what a step is."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from capdr._read.notes import Notes
from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.words import Words
from witness.circuit import FALSE, TRUE


class Edge(NamedTuple):
    signal: Word | None
    """Ticks when this literal rises. The global clock has none, and ticks in every step."""
    gate: Word = TRUE


@dataclass(eq=False)
class Block:
    """A process that waits for edges."""

    place: str
    reads: set[Word] = field(default_factory=set)
    """The parts of variables that it reads as it finds them."""
    writes: list["Write"] = field(default_factory=list)


class Clock(NamedTuple):
    edges: tuple[Edge, ...]
    """Any of them makes it tick, but for those that its block treats as resets."""
    block: Block | None = None
    sampled: bool = True
    """Whether all values are from before the edge. A block sees what caused it as it is after."""
    gate: Word = TRUE
    """For all its edges."""


GLOBAL_CLOCK = Clock((Edge(None),))


class Write(NamedTuple):
    clock: Clock
    enable: Word
    value: Word


@dataclass(slots=True)
class Register:
    label: str
    writes: list[Write] = field(default_factory=list)
    """If several act at once, any may come last."""
    clear: Word = FALSE
    """A condition that empties a monitor's bit even between ticks."""


class Port(NamedTuple):
    """A write to a memory."""

    clock: Clock
    enable: Word
    address: Word | None
    """Without one, the value is a constant for all words."""
    low: int
    value: Word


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
    OWED = auto()
    """An assertion fails if its clock stops while this holds."""
    FAIRNESS = auto()
    """An assumption fails unless this recurs for ever."""


class Check(NamedTuple):
    role: Role
    label: str
    place: str
    clock: Clock | None
    """Without one, the literal counts in every step."""
    literal: Word
    leading: Clock | None = None
    """The first clock of a property with several, whose monitor runs on the global clock."""


class Signal(NamedTuple):
    word: Word
    indices: range | None
    """Of its bits, the lowest first, unless it is a single bit or a memory."""


class Netlist:
    def __init__(self, top: str) -> None:
        self.graph = Words()
        self.notes = Notes(top)
        self.first_step = self.graph.state(FALSE, TRUE, "initstate")
        self.inputs: list[Word] = []
        self.names: dict[str, Signal] = {}
        """Of those that are one signal, the earliest gives it its name."""
        self.registers: dict[Word, Register] = {}
        self.memories: dict[Word, list[list[Port]]] = {}
        """For each process, its writes in their order."""
        self.held: dict[Word, Word] = {}
        """Wires that have the value of the word beside them a step ago."""
        self.initial: dict[Word, Word] = {}
        """Of registers, memories and held wires."""
        self.declared: dict[Word, Word] = {}
        """The initial values that declarations give, which `$past` sees before the first tick."""
        self.pasts: dict[tuple[Word, Clock], Word] = {}
        self.samples: dict[tuple[Word, Clock], Word] = {}
        self.checks: list[Check] = []
        self.guessed: set[str] = set()
        """The assertions whose monitors can overlook a failure on any one run."""
        self.disables: dict[Word, str] = {}
        """The conditions of `disable iff`, each with a place."""
        self.places: dict[Word, tuple[str, str]] = {}
        """For the wire of a variable, where it is driven and its name."""
        self.contested: dict[Word, tuple[str, str]] = {}
        """The same for bits with several drivers. That is harmless if nothing reads them."""
        self._aliases: dict[Word, Word] = {}
        self.reset_cycles = 0
        self.counting = TRUE
        """Whether those cycles are over, so that assertions count."""

    def register(
        self, clock: Clock, label: str, initial: Word | None, clear: Word = FALSE, width: int = 1
    ) -> tuple[Word, Word]:
        """Its output, and the wire for its next value, which the caller drives."""
        output, successor = self.graph.wire(width), self.graph.wire(width)
        self.registers[output] = Register(label, [Write(clock, TRUE, successor)], clear)
        if initial is not None:
            self.initial[output] = initial
        return output, successor

    def past(self, word: Word, clock: Clock) -> Word:
        """The word's value at the clock's last tick."""
        if (word, clock) not in self.pasts:
            self.pasts[word, clock] = self.graph.wire(self.graph.width(word))
        return self.pasts[word, clock]

    def sample(self, literal: Word, clock: Clock) -> Word:
        """True in the steps in which the clock ticks and samples the literal as true."""
        if (literal, clock) not in self.samples:
            self.samples[literal, clock] = self.graph.wire()
        return self.samples[literal, clock]

    def hold(self, word: Word, initial: Word | None = None) -> Word:
        """The word's value a step ago."""
        self.held[wire := self.graph.wire(self.graph.width(word))] = word
        if initial is not None:
            self.initial[wire] = initial
        return wire

    def alias(self, wire: Word) -> Word:
        """Another wire with the same value."""
        if wire not in self._aliases:
            self._aliases[wire] = alias = self.graph.wire(self.graph.width(wire))
            self.graph.drivers[alias] = wire
            if wire in self.declared:
                self.declared[alias] = self.declared[wire]
        return self._aliases[wire]

    def filled(self, word: Word | None, width: int, address: int) -> Word:
        """An array that never changes, with one constant everywhere or with any words."""
        array = self.graph.wire(width, address)
        self.graph.drivers[array] = self.graph.state(array, word, "filled")
        return array
