"""A variable or net, and what the processes of a design do to it."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Clock
from witness.circuit import TRUE

# The standard's strengths. Something outside the design can overcome a pull, and nothing stronger.
STRENGTHS = {"highz": 0, "weak": 1, "pull": 2, "outside": 3, "strong": 4, "supply": 5}
STRONG = (STRENGTHS["strong"],) * 2


class Source(Enum):
    CONTINUOUS = auto()
    PORT = auto()
    """The connection of an input."""
    NET_TYPE = auto()
    """The pull or supply that a net's type implies."""
    OUTSIDE = auto()
    """A black box or the design's surroundings, which may drive any value."""
    LOGIC = auto()
    CLOCKED = auto()


class Drive(NamedTuple):
    source: Source
    place: str
    low: int
    value: Word
    enable: Word = TRUE
    clock: Clock | None = None
    strengths: tuple[int, int] = STRONG
    """With which it drives 0 and 1."""
    wired: str = ""
    """`and` or `or`, if the net that it drives is of that kind."""


@dataclass(eq=False, slots=True)
class Variable:
    symbol: ast.ValueSymbol
    wire: Word
    """Its value once a step has settled."""
    is_local: bool = False
    """Whether it is automatic, and so ends with its block."""
    in_routine: bool = False
    """Whether it is static storage of a function or task."""
    is_free: bool = False
    """Whether its readers find any value, whatever drives it."""
    is_input: bool = False
    is_clocked: bool = False
    """Whether a clocked process assigns it, if only out of range."""
    dimensions: list[range] = field(default_factory=list)
    """If it is a memory, which is an array and not one long word."""
    declared: Word | None = None
    """Its value before any initial block has run."""
    held: Word | None = None
    """Its value a step ago."""
    drives: list[Drive] = field(default_factory=list)
    joins: list[tuple[int, int, "Variable", int]] = field(default_factory=list)
    """Its bits that are one net with others: the lowest, how many, the other net and its lowest."""
    proxies: list[Word] = field(default_factory=list)
    """What each process finds in a variable of a routine."""


@dataclass(frozen=True)
class Lessons:
    """What one attempt at synthesis learns for the next, by the places of declarations."""

    flat: set[object] = field(default_factory=set)
    """Arrays that are used as no memory can be."""
    raced: set[object] = field(default_factory=set)
    """Variables that one initial block reads and another assigns."""


class RetryError(Exception):
    """There is a new lesson."""
