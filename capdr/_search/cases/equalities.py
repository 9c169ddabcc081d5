"""Follows a controller, and finds the latches that are constant or equal in each of its states."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from capdr._search.cases.cofactors import Cofactors, constants
from capdr._search.cases.control import Controller, State
from capdr._system.work import Charge
from capdr._tuning import enumeration as tuned
from witness import Circuit
from witness.circuit import FALSE, TRUE

Cube = tuple[int, ...]


@dataclass
class Case:
    state: State
    leaders: dict[int, int]
    """For each latch, the lowest literal that it equals in this case."""
    moves: list[tuple[Cube, Cube]] = field(default_factory=list)
    """Values for some inputs and flags, and the case that they lead to."""


Cases = dict[Cube, Case]
"""By the values of the controller and of that state's flags."""


class Follower:
    def __init__(
        self, circuit: Circuit, controller: Controller, charge: Charge, watch: Callable[[int], None]
    ) -> None:
        """`watch` is told, for each new case, how many latches equal an earlier one."""
        self._watch = watch
        self._circuit, self._controller, self._charge = circuit, controller, charge
        self._step = Cofactors(circuit, [*circuit.bads, *circuit.nexts], charge)
        self._agenda: Cases = {}
        self.cases: Cases = {}

    def follow(self, flags: Mapping[State, set[int]], budget: int) -> bool:
        """Whether the cases become an inductive invariant that rules out the one bad literal.

        Each step may spend the budget on finding values equal that hashing does not.
        """
        circuit, self.cases, self._agenda = self._circuit, {}, {}
        for state in self._controller.initial:
            self._arrive(state, (), [*map(constants(state).get, circuit.latches, circuit.resets)])
        while self._agenda:
            case = self._agenda.pop(next(iter(self._agenda)))
            leaders, case.moves = case.leaders, []
            for inputs, state in self._controller.moves[case.state]:
                split_on = sorted(flags.get(state, ()))
                for split in _splits(leaders, split_on):
                    bad, *nexts = self._step.images(split | constants(inputs), budget)
                    if bad != FALSE:
                        return False
                    values = tuple(flag ^ split[flag] ^ 1 for flag in split_on)
                    case.moves.append((inputs + values, self._arrive(state, values, nexts)))
        return True

    def _arrive(self, state: State, flag_values: Cube, values: Sequence[int]) -> Cube:
        self._charge(2 * tuned.WORK_PER_SIGNAL_IN_PYTHON * len(values))
        case = self.cases.setdefault(cube := state + flag_values, Case(state, {}))
        leaders = _meet(self._circuit.latches, values, [*case.leaders.values()] or values)
        if not case.leaders:
            self._watch(sum(TRUE < leader != latch for latch, leader in leaders.items()))
        if leaders != case.leaders:
            case.leaders, self._agenda[cube] = leaders, case
        return cube


def _splits(leaders: dict[int, int], flags: Sequence[int]) -> Iterator[dict[int, int]]:
    """The leaders, for each way to give the flags values."""
    open_leaders = sorted({leaders[flag] & ~1 for flag in flags} - {FALSE})
    for values in product((FALSE, TRUE), repeat=len(open_leaders)):
        given = dict(zip(open_leaders, values, strict=True))
        yield {
            latch: given.get(leader & ~1, leader & ~1) ^ leader & 1
            for latch, leader in leaders.items()
        }


def _meet(latches: range, first: Sequence[int], second: Sequence[int]) -> dict[int, int]:
    """The leaders of the latches that are equal, or opposite, in both lists of values."""
    lowest = {(FALSE, FALSE): FALSE}
    return {
        latch: lowest.setdefault((one & ~1, other ^ one & 1), latch ^ one & 1) ^ one & 1
        for latch, one, other in zip(latches, first, second, strict=True)
    }
