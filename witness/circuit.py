"""The circuit type. Literals are AIGER's: twice the variable, plus one if negated."""

from __future__ import annotations

import mmap
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

FALSE = 0
TRUE = 1

Clause = tuple[int, ...]


def literal_array(literals: Iterable[int] = ()) -> array[int]:
    return array("I", literals)


def sparse_table(size: int) -> memoryview:
    """Zeros that take memory only where they are written: most of a model may be unused inputs."""
    return memoryview(mmap.mmap(-1, 4 * size, mmap.MAP_PRIVATE)).cast("I")


@dataclass(frozen=True, kw_only=True, repr=False)
class Circuit:
    """An and-inverter graph with latches.

    Variables run from 1 through the inputs, the latches and then the gates, and a gate reads only
    lower variables. A latch that resets to its own literal is uninitialised.
    """

    input_count: int = 0
    nexts: Sequence[int] = ()
    resets: Sequence[int] = ()
    lefts: Sequence[int] = ()
    rights: Sequence[int] = ()
    outputs: Sequence[int] = ()
    bads: Sequence[int] = ()
    constraints: Sequence[int] = ()
    fairness: Sequence[int] = ()
    justice: Sequence[Sequence[int]] = ()
    """Each fails if its literals and the fairness literals can all be true infinitely often."""
    symbols: Mapping[tuple[str, int], str] = field(default_factory=dict)
    """Names by section letter and position, such as ``("l", 0)``."""
    comments: Sequence[str] = ()
    name: str = "model"
    sha256: str = ""
    """Of the decompressed file that the circuit was read from."""
    renumbering: Mapping[int, int] | None = None
    """The file's variables to ours, if they differ."""
    quirk: str | None = field(default=None, compare=False)
    """The first thing in the file that we read and the reference tools do not."""

    def __repr__(self) -> str:
        sizes = f"{self.input_count} inputs, {self.latch_count} latches, {len(self.lefts)} gates"
        return f"<Circuit {self.name!r}: {sizes}>"

    @property
    def latch_count(self) -> int:
        """How many latches it has."""
        return len(self.nexts)

    @property
    def first_gate(self) -> int:
        """The variable of the first gate."""
        return 1 + self.input_count + self.latch_count

    @property
    def variable_count(self) -> int:
        """Counts the constant, variable 0."""
        return self.first_gate + len(self.lefts)

    @property
    def inputs(self) -> range:
        """The literals of the inputs."""
        return range(2, 2 * self.input_count + 2, 2)

    @property
    def latches(self) -> range:
        """The literals of the latches."""
        return range(2 * self.input_count + 2, 2 * self.first_gate, 2)

    @property
    def properties(self) -> Sequence[int]:
        """The literals that must never rise; files older than AIGER 1.9 list them as outputs."""
        return self.bads if self.bads or self.justice else self.outputs


def fair_groups(circuit: Circuit) -> list[list[int]]:
    """For each justice property, all the literals that must recur for it to fail; never none."""
    return [[*circuit.fairness, *literals] or [TRUE] for literals in circuit.justice]


def gates(circuit: Circuit) -> Iterator[tuple[int, int, int]]:
    """Each gate's variable and its two operands."""
    variables = range(circuit.first_gate, circuit.variable_count)
    return zip(variables, circuit.lefts, circuit.rights, strict=True)


def read_inputs(circuit: Circuit) -> list[int]:
    """The literals of the inputs that anything reads."""
    sections = (circuit.outputs, circuit.bads, circuit.constraints, circuit.fairness)
    literals = chain(circuit.nexts, circuit.resets, circuit.lefts, circuit.rights, *sections)
    literals = chain(literals, *circuit.justice)
    return sorted(
        {literal & ~1 for literal in filter(circuit.latches.start.__gt__, literals)} - {0}
    )


def cone(
    circuit: Circuit, roots: Iterable[int], known: Sequence[int] | None = None
) -> tuple[list[int], Sequence[int]]:
    """The variables that the roots read within one step: inputs and latches, and then gates.

    Both ascend. A gate with an entry in `known` is left out, with whatever only it reads.
    """
    first, lefts, rights = circuit.first_gate, circuit.lefts, circuit.rights
    needed, leaves, found = bytearray(len(lefts)), set(), literal_array()
    position = len(needed)
    while True:
        for literal in roots:
            if (variable := literal >> 1) < first:
                leaves.add(variable)
            elif known is None or not known[variable]:
                needed[variable - first] = 1
        if (position := needed.rfind(1, 0, position)) < 0:
            return sorted(leaves - {0}), found[::-1]
        found.append(first + position)
        roots = lefts[position], rights[position]
