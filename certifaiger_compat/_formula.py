"""Propositional formulas as a structurally hashed and-inverter graph over AIGER literals.

Hashing makes the parts that a witness copies from its model the very same literals, so most of an
obligation is settled without a solver.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain

from certifaiger_compat._mapping import interventions
from witness.circuit import FALSE, TRUE, Circuit, cone, literal_array, sparse_table

_COPIED = 1 << 31  # Tells a copy that is FALSE from none.


class Formula:
    """In flat arrays, as tuples in a dictionary would take more memory than the search did."""

    def __init__(self) -> None:
        self._lefts, self._rights = literal_array([0]), literal_array([0])
        # A gate is found through its larger operand. Most variables are that for one gate only.
        self._first_readers = literal_array([0])
        self._other_readers: dict[int, int] = {}
        self._seen = bytearray()

    def __len__(self) -> int:
        return len(self._lefts)

    def operands(self, variable: int) -> tuple[int, int] | None:
        left = self._lefts[variable]
        return (left, self._rights[variable]) if left else None

    def free(self) -> int:
        return 2 * self._append(0, 0)

    def _append(self, left: int, right: int) -> int:
        self._lefts.append(left)
        self._rights.append(right)
        self._first_readers.append(0)
        return len(self._lefts) - 1

    def conjoin(self, left: int, right: int) -> int:
        if left < right:
            left, right = right, left
        if right <= TRUE or left ^ right <= 1:  # A constant, or one variable twice.
            return left if right in (TRUE, left) else FALSE
        if not (gate := self._first_readers[left >> 1]):
            gate = self._first_readers[left >> 1] = self._append(left, right)
        elif self._rights[gate] != right or self._lefts[gate] != left:
            key = left << 32 | right
            gate = self._other_readers[key] = self._other_readers.get(key) or self._append(
                left, right
            )
        return 2 * gate

    def all_of(self, literals: Iterable[int]) -> int:
        return reduce(self.conjoin, literals, TRUE)

    def any_of(self, literals: Iterable[int]) -> int:
        return self.all_of(literal ^ 1 for literal in literals) ^ 1

    def implies(self, premise: int, conclusion: int) -> int:
        return self.conjoin(premise, conclusion ^ 1) ^ 1

    def equal(self, left: int, right: int) -> int:
        return self.conjoin(self.implies(left, right), self.implies(right, left))

    def conjuncts(self, literals: Iterable[int]) -> list[int]:
        """Literals with the same conjunction, none of them an unnegated gate or TRUE."""
        seen, found, stack = self._seen, [], literal_array(literals)
        seen += bytes(2 * len(self) - len(seen))
        visited = literal_array()
        while stack:
            if (literal := stack.pop()) == TRUE or seen[literal]:
                continue
            seen[literal] = 1
            visited.append(literal)
            if not literal & 1 and (pair := self.operands(literal >> 1)):
                stack.extend(pair)
            else:
                found.append(literal)
        for literal in visited:
            seen[literal] = 0
        return found


class Step:
    """One circuit at one moment, as literals of a formula. Signals are copied when asked for."""

    def __init__(
        self, formula: Formula, circuit: Circuit, latches: Sequence[int] | None = None
    ) -> None:
        """Inputs are free, and so are the latches unless they are given."""
        self.formula = formula
        self.circuit = circuit
        self._copies = sparse_table(circuit.variable_count)
        self.bind(FALSE, FALSE)
        for latch, copy in zip(circuit.latches, latches or (), strict=False):
            self.bind(latch, copy)

    def bind(self, literal: int, copy: int) -> None:
        """Makes the circuit's literal stand for the formula's. Must precede `copy`."""
        self._copies[literal >> 1] = copy ^ literal & 1 | _COPIED

    def copy(self, literals: Sequence[int]) -> list[int]:
        copies, circuit, conjoin = self._copies, self.circuit, self.formula.conjoin
        first, lefts, rights = circuit.first_gate, circuit.lefts, circuit.rights
        leaves, gates = cone(circuit, literals, known=copies)
        for leaf in leaves:
            copies[leaf] = copies[leaf] or self.formula.free() | _COPIED
        for gate in gates:
            left, right = lefts[gate - first], rights[gate - first]
            copies[gate] = _COPIED | conjoin(
                copies[left >> 1] ^ left & 1 ^ _COPIED, copies[right >> 1] ^ right & 1 ^ _COPIED
            )
        return [copies[literal >> 1] ^ literal & 1 ^ _COPIED for literal in literals]

    def successor(self) -> "Step":
        """The step t with F(self, t)."""
        return Step(self.formula, self.circuit, self.copy(self.circuit.nexts))

    def unrelated(self) -> "Step":
        return Step(self.formula, self.circuit)

    def intervened(self, other: "Step") -> "Step":
        """This step as justice and fairness see it, with the interventions taken from the other."""
        witness, mixed = self.circuit, self.unrelated()
        if literals := [*chain(witness.fairness, *witness.justice)]:
            leaves = [2 * leaf for leaf in cone(witness, literals)[0]]
            pairs = interventions(witness)
            copies = [*self.copy(leaves), *other.copy([source for source, _ in pairs])]
            for literal, copy in zip([*leaves, *(to for _, to in pairs)], copies, strict=True):
                mixed.bind(literal, copy)
        return mixed

    def reset(self, latches: Sequence[int] | None = None) -> list[int]:
        """R: the latches at the given positions, by default all, equal their resets."""
        positions = range(self.circuit.latch_count) if latches is None else latches
        return self._loads(self, positions, self.circuit.resets)

    def transition(self, later: "Step", latches: Sequence[int]) -> list[int]:
        """F: in the later step, the latches at the given positions have their next values."""
        return self._loads(later, latches, self.circuit.nexts)

    def _loads(self, target: "Step", positions: Sequence[int], sources: Sequence[int]) -> list[int]:
        latches = self.circuit.latches
        state = target.copy([latches[position] for position in positions])
        values = self.copy([sources[position] for position in positions])
        return list(map(self.formula.equal, state, values))

    def constraints(self) -> list[int]:
        """C: every constraint holds."""
        return self.copy(self.circuit.constraints)

    def safe(self) -> list[int]:
        """P: no bad literal is raised."""
        return [bad ^ 1 for bad in self.copy(self.circuit.properties)]
