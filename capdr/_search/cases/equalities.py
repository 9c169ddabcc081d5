"""Follows a controller, and finds the latches that are constant or equal in each of its states."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product

from capdr._search.cases.cofactors import Cofactors, constants
from capdr._search.cases.conditions import find_flags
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


def follow(circuit: Circuit, controller: Controller, charge: Charge) -> Cases | None:
    """An inductive invariant, or None if it does not rule out the circuit's one bad literal."""
    step = Cofactors(circuit, [*circuit.bads, *circuit.nexts], charge)
    if hashed := _fixpoint(circuit, controller, step, defaultdict(set), 0):
        return hashed
    flags = find_flags(circuit, controller, charge)
    return _fixpoint(circuit, controller, step, flags, tuned.SWEEPING_PER_CASE)


def _fixpoint(
    circuit: Circuit,
    controller: Controller,
    step: Cofactors,
    flags: dict[State, set[int]],
    budget: int,
) -> Cases | None:
    cases: Cases = {}
    agenda: dict[Cube, Case] = {}

    def arrive(state: State, flag_values: Cube, values: Sequence[int]) -> Cube:
        case = cases.setdefault(cube := state + flag_values, Case(state, {}))
        leaders = _meet(circuit.latches, values, [*case.leaders.values()] or values)
        if leaders != case.leaders:
            case.leaders, agenda[cube] = leaders, case
        return cube

    for state in controller.initial:
        given = constants(state)
        arrive(state, (), [*map(given.get, circuit.latches, circuit.resets)])
    while agenda:
        case = agenda.pop(next(iter(agenda)))
        leaders, case.moves = case.leaders, []
        for inputs, state in controller.moves[case.state]:
            for split in _splits(leaders, sorted(flags[state])):
                bad, *nexts = step.images(split | constants(inputs), budget)
                if bad != FALSE:
                    return None
                values = tuple(flag ^ split[flag] ^ 1 for flag in sorted(flags[state]))
                case.moves.append((inputs + values, arrive(state, values, nexts)))
    return cases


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
