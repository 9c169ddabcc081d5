"""Propositional formulas as a structurally hashed and-inverter graph over AIGER literals.

Hashing makes the parts that a witness copies from its model the very same literals, so most of an
obligation is settled without a solver.
"""

from collections.abc import Iterable, Sequence

from witness.circuit import FALSE, TRUE, Circuit, cone


class Formula:
    def __init__(self) -> None:
        self.operands: list[tuple[int, int] | None] = [None]
        self._known: dict[tuple[int, int], int] = {}

    def free(self, count: int) -> list[int]:
        first = len(self.operands)
        self.operands += [None] * count
        return list(range(2 * first, 2 * (first + count), 2))

    def conjoin(self, left: int, right: int) -> int:
        if left < right:
            left, right = right, left
        if right <= TRUE or left ^ right <= 1:  # A constant, or one variable twice.
            return left if right in (TRUE, left) else FALSE
        pair = left, right
        if not (gate := self._known.get(pair)):
            gate = self._known[pair] = 2 * len(self.operands)
            self.operands.append(pair)
        return gate

    def implies(self, premise: int, conclusion: int) -> int:
        return self.conjoin(premise, conclusion ^ 1) ^ 1

    def equal(self, left: int, right: int) -> int:
        return self.conjoin(self.implies(left, right), self.implies(right, left))

    def conjuncts(self, literals: Iterable[int]) -> list[int]:
        """Literals with the same conjunction, none of them an unnegated gate or TRUE."""
        seen = {TRUE}
        found = []
        stack = list(literals)
        while stack:
            if (literal := stack.pop()) in seen:
                continue
            seen.add(literal)
            if not literal & 1 and (pair := self.operands[literal >> 1]):
                stack += pair
            else:
                found.append(literal)
        return found


class Step:
    """One circuit at one moment, as literals of a formula. Gates are copied when asked for."""

    def __init__(
        self, formula: Formula, circuit: Circuit, latches: Sequence[int] | None = None
    ) -> None:
        """Inputs are free, and so are the latches unless they are given."""
        self.formula = formula
        self.circuit = circuit
        inputs = formula.free(circuit.input_count)
        state = formula.free(circuit.latch_count) if latches is None else latches
        self._copies = [FALSE, *inputs, *state] + [-1] * len(circuit.lefts)

    def bind(self, literal: int, copy: int) -> None:
        """Makes the circuit's literal stand for the formula's. Must precede `copy`."""
        self._copies[literal >> 1] = copy ^ literal & 1

    def copy(self, literals: Sequence[int]) -> list[int]:
        copies, conjoin = self._copies, self.formula.conjoin
        missing = [literal for literal in literals if copies[literal >> 1] < 0]
        for gate, left, right in cone(self.circuit, missing) if missing else ():
            if copies[gate] < 0:
                copies[gate] = conjoin(copies[left >> 1] ^ left & 1, copies[right >> 1] ^ right & 1)
        return [copies[literal >> 1] ^ literal & 1 for literal in literals]

    def successor(self) -> "Step":
        """The step t with F(self, t)."""
        return Step(self.formula, self.circuit, self.copy(self.circuit.nexts))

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
