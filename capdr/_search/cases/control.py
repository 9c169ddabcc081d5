"""Finds the latches that decide when others are written, and hardly depend on inputs."""

from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

from capdr._search.cases.cofactors import Cofactors, constants
from capdr._system.work import Charge
from capdr._tuning import enumeration as tuned
from witness import Circuit
from witness.circuit import TRUE, cone

State = tuple[int, ...]
"""The true literal of each of a controller's latches."""


@dataclass(frozen=True)
class Controller:
    """Latches whose next values depend on no others, and take few values together."""

    initial: list[State]
    moves: dict[State, list[tuple[tuple[int, ...], State]]]
    """For each reachable state: true literals for the inputs that it reads, and the next state."""


def find_controller(circuit: Circuit, charge: Charge) -> Controller | None:
    """Takes on enables with all that they depend on, first those that govern the most latches."""
    next_of = dict(zip(circuit.latches, circuit.nexts, strict=True))

    @cache
    def reads(literal: int) -> list[int]:
        leaves, gates = cone(circuit, [literal])
        charge(tuned.WORK_PER_SIGNAL_IN_PYTHON * (len(leaves) + len(gates)))
        return [2 * variable for variable in leaves if 2 * variable in next_of]

    def closure(enable: int) -> set[int]:
        found, stack = {*chosen}, [*reads(enable)]
        while stack and len(found) <= tuned.MOST_CONTROLLER_LATCHES:
            if (latch := stack.pop()) not in found:
                found.add(latch)
                stack += reads(next_of[latch])
        return chosen if len(found) > tuned.MOST_CONTROLLER_LATCHES else found

    chosen: set[int] = set()
    tried = [chosen]
    best = None
    charge(4 * tuned.WORK_PER_SIGNAL_IN_PYTHON * circuit.latch_count)
    counts = Counter({enable: len(latches) for enable, latches in enables(circuit).items()})
    for enable, count in counts.most_common(tuned.MOST_ENABLES_TRIED):
        if count >= tuned.FEWEST_GOVERNED and (latches := closure(enable)) not in tried:
            tried.append(latches)
            controller = _enumerate(circuit, sorted(latches), charge)
            if controller and _is_sparse(controller, best):
                chosen, best = latches, controller
    return best


def _is_sparse(larger: Controller, smaller: Controller | None) -> bool:
    """Data multiplies the states. A schedule adds a few for each latch."""
    states, latches = len(larger.moves), len(larger.initial[0])
    if smaller:
        states, latches = states - len(smaller.moves), latches - len(smaller.initial[0])
    return states <= tuned.MOST_STATES_PER_LATCH * latches


def _enumerate(circuit: Circuit, latches: Sequence[int], charge: Charge) -> Controller | None:
    positions = [*map(circuit.latches.index, latches)]
    resets = [circuit.resets[position] for position in positions]
    if sum(reset > TRUE for reset in resets) > tuned.MOST_OPEN_SIGNALS:
        return None
    step = Cofactors(circuit, [circuit.nexts[position] for position in positions], charge)
    choices = [
        (latch ^ 1, latch) if reset > TRUE else (latch ^ reset ^ 1,)
        for latch, reset in zip(latches, resets, strict=True)
    ]
    controller = Controller([*product(*choices)], {})
    most_states = min(
        tuned.MOST_CONTROLLER_STATES, tuned.MOST_LATCHES_IN_ALL_STATES // circuit.latch_count
    )
    agenda = deque(controller.initial)
    while agenda:
        if (state := agenda.popleft()) in controller.moves:
            continue
        read = [signal for signal in step.read(constants(state)) if signal in circuit.inputs]
        if len(read) > tuned.MOST_OPEN_SIGNALS or len(controller.moves) == most_states:
            return None
        controller.moves[state] = []
        for inputs in product(*((signal ^ 1, signal) for signal in read)):
            values = step.images(constants(state + inputs))
            agenda.append(
                tuple(latch ^ value ^ 1 for latch, value in zip(latches, values, strict=True))
            )
            controller.moves[state].append((inputs, agenda[-1]))
    return controller


def enables(circuit: Circuit) -> dict[int, list[int]]:
    """The selects of the multiplexers by which latches keep their values, with those latches."""

    def operands(literal: int) -> tuple[int, ...]:
        position = (literal >> 1) - circuit.first_gate
        return (circuit.lefts[position], circuit.rights[position]) if position >= 0 else ()

    governed = defaultdict(list)
    for latch, successor in zip(circuit.latches, circuit.nexts, strict=True):
        sides = [operands(side) for side in operands(successor) if side & 1]
        for select in sides[0] if len(sides) == 2 else ():
            if select ^ 1 in sides[1] and any(kept & ~1 == latch for kept in sides[0] + sides[1]):
                governed[select & ~1].append(latch)
    return governed
