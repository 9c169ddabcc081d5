"""What the logic of one step becomes when some of its inputs and latches are replaced."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from capdr import _kernel
from capdr._system.work import Charge
from capdr._tuning import enumeration as tuned
from witness import Circuit
from witness.circuit import TRUE, literal_array

Replacements = Mapping[int, int]
"""For some inputs and latches, a constant or a lower literal."""


def constants(true_literals: Iterable[int]) -> dict[int, int]:
    return {literal & ~1: TRUE ^ literal & 1 for literal in true_literals}


class Cofactors:
    def __init__(self, circuit: Circuit, roots: Sequence[int], charge: Charge) -> None:
        latches, self._charge = circuit.latches, charge
        charge(tuned.WORK_PER_COFACTOR_VARIABLE * circuit.variable_count)
        logic = replace(circuit, nexts=latches, resets=latches, bads=roots, constraints=())
        self._logic, self._origins = _kernel.reduce(logic)
        self._leaves = self._origins[: self._logic.first_gate]

    def read(self, replacements: Replacements) -> list[int]:
        """The inputs, latches and gates that the roots still read."""
        return [self._origins[origin >> 1] & ~1 for origin in self._cut(replacements)[1]]

    def images(self, replacements: Replacements, budget: int = 0) -> Sequence[int]:
        """A literal for each root: the same for those that hashing, or sweeping, finds equal."""
        cut = self._cut(replacements)[0]
        if budget:
            cut = _kernel.reduce(cut, _kernel.equivalent_bads(cut, budget, self._charge))[0]
        return cut.bads

    def _cut(self, replacements: Replacements) -> tuple[Circuit, Sequence[int]]:
        table = literal_array(range(0, 2 * self._logic.variable_count, 2))
        lowest = {0: 0}
        for variable, leaf in enumerate(self._leaves):
            value = replacements.get(leaf, leaf)
            table[variable] = lowest.setdefault(value & ~1, 2 * variable ^ value & 1) ^ value & 1
        self._charge(tuned.WORK_PER_COFACTOR_VARIABLE * len(table))
        self._charge(tuned.WORK_PER_SIGNAL_IN_PYTHON * len(self._leaves))
        return _kernel.reduce(self._logic, table)
