"""The circuit type. Literals are AIGER's: twice the variable, plus one if negated."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

FALSE = 0
TRUE = 1

Clause = tuple[int, ...]


def literal_array(literals: Iterable[int] = ()) -> array[int]:
    return array("I", literals)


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
    symbols: Mapping[tuple[str, int], str] = field(default_factory=dict)
    """Names by section letter and position, such as ``("l", 0)``."""
    comments: Sequence[str] = ()
    name: str = "model"
    sha256: str = ""
    """Of the decompressed file that the circuit was read from."""
    renumbering: Mapping[int, int] | None = None
    """The file's variables to ours, if they differ."""

    def __repr__(self) -> str:
        sizes = f"{self.input_count} inputs, {self.latch_count} latches, {len(self.lefts)} gates"
        return f"<Circuit {self.name!r}: {sizes}>"

    @property
    def latch_count(self) -> int:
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
        return range(2, 2 * self.input_count + 2, 2)

    @property
    def latches(self) -> range:
        return range(2 * self.input_count + 2, 2 * self.first_gate, 2)

    @property
    def properties(self) -> Sequence[int]:
        """The literals that must never rise; files older than AIGER 1.9 list them as outputs."""
        return self.bads or self.outputs


def gates(circuit: Circuit) -> Iterator[tuple[int, int, int]]:
    """Each gate's variable and its two operands."""
    variables = range(circuit.first_gate, circuit.variable_count)
    return zip(variables, circuit.lefts, circuit.rights, strict=True)


def cone(circuit: Circuit, roots: Iterable[int]) -> list[tuple[int, int, int]]:
    """The gates that the roots read within one step, operands first."""
    needed = bytearray(circuit.variable_count)
    for literal in roots:
        needed[literal >> 1] = 1
    first, lefts, rights = circuit.first_gate, circuit.lefts, circuit.rights
    found = []
    variable = len(needed)
    while (variable := needed.rfind(1, first, variable)) >= 0:
        left, right = lefts[variable - first], rights[variable - first]
        needed[left >> 1] = needed[right >> 1] = 1
        found.append((variable, left, right))
    found.reverse()
    return found
