"""Views of a circuit that skip its start-up, or take a whole clock cycle in one step.

Skipping is temporal decomposition (Case et al., FMCAD 2009), and folding is phase abstraction
(Bjesse and Kukula, ICCAD 2005). Both let preprocessing find what holds only in some steps.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from capdr import _kernel
from capdr._reduce.reduction import Reduction, reduce_model
from capdr._system.work import SETUP_WORK_PER_VARIABLE, Charge
from witness import Circuit
from witness.builder import Builder
from witness.circuit import FALSE, TRUE, literal_array

_LATCHES_AFTER_FOLDING = 0.75
_GATES_AFTER_SKIPPING = 0.8
_SWEEPING_BUDGET = 30_000_000
_SETUPS_PER_REDUCTION = 5

State = Sequence[int]
"""The literals of latches that are known to be true."""


@dataclass(frozen=True)
class View:
    """Its model has the circuit's latches, in the same order."""

    start_up: Sequence[State]
    """For each step that it skips. None of them is bad.

    The view starts in any state that agrees with the next step's constants, so a run of it that
    skips something may be none of the circuit.
    """
    folded: bool
    reduction: Reduction


def views(circuit: Circuit, charge: Charge) -> Iterator[View]:
    """Those that are much smaller than the circuit, the smallest first."""
    setup_work = SETUP_WORK_PER_VARIABLE * circuit.variable_count
    charge(setup_work)
    circuit = _kernel.define_inputs(circuit)
    start_up, steady = _kernel.find_rhythm(circuit)

    def view(states: Sequence[State], folded: bool) -> View:
        charge(_SETUPS_PER_REDUCTION * setup_work)
        resets = _with_constants(circuit, states[-1])[1 + circuit.input_count : circuit.first_gate]
        model = replace(circuit, resets=resets)
        return View(states[:-1], folded, reduce_model(_kernel.fold(model) if folded else model))

    parities = _parities_worth_folding(circuit, steady)
    if parities:
        start_up += (start_up - parities[0]) % 2
    states = [_constants(circuit, circuit.resets)]
    if start_up and (parities or _is_worth_skipping(circuit, [*{*steady[0]} & {*steady[1]}])):
        for state in islice(_successors(circuit, states[0]), start_up):
            charge(setup_work)
            states.append(state)
        if len(states) > start_up:
            yield view(states, bool(parities))
    if 0 in parities:
        yield view(states[:1], True)


def _constants(circuit: Circuit, values: Sequence[int]) -> State:
    pairs = zip(circuit.latches, values, strict=True)
    return [latch ^ value ^ 1 for latch, value in pairs if value <= TRUE]


def _with_constants(circuit: Circuit, state: State) -> Sequence[int]:
    """What each variable is in the state."""
    literals = literal_array(range(0, 2 * circuit.variable_count, 2))
    for literal in state:
        literals[literal >> 1] = TRUE ^ literal & 1
    return literals


def _cut(circuit: Circuit, state: State) -> Circuit:
    return _kernel.reduce(circuit, _with_constants(circuit, state))[0]


def _is_worth_skipping(circuit: Circuit, steady: State) -> bool:
    return len(_cut(circuit, steady).lefts) <= _GATES_AFTER_SKIPPING * len(circuit.lefts)


def _parities_worth_folding(circuit: Circuit, steady: Sequence[State]) -> list[int]:
    """Best first. Just before a clock's edge, the latches that sample its flip-flops are alive."""
    if {*steady[0]}.isdisjoint(literal ^ 1 for literal in steady[1]):
        return []
    folded, shift = _kernel.fold(circuit), 2 * circuit.input_count
    counts = [_cut(folded, [lit + shift for lit in state]).latch_count for state in steady]
    best_first = sorted((0, 1), key=counts.__getitem__)
    return [n for n in best_first if counts[n] <= _LATCHES_AFTER_FOLDING * circuit.latch_count]


def _successors(circuit: Circuit, state: State) -> Iterator[State]:
    """The constants of each later step, until a state may be bad."""
    builder = Builder(circuit)
    fails = builder.all_of([*circuit.constraints, builder.any_of(circuit.bads)])
    roots = [fails, *circuit.nexts]
    logic = replace(builder.finish(), bads=roots, constraints=(), nexts=circuit.latches)
    while True:
        cut = _cut(logic, state)
        fails, *nexts = _kernel.reduce(cut, _kernel.equivalent_gates(cut, _SWEEPING_BUDGET))[0].bads
        if fails != FALSE:
            return
        yield (state := _constants(circuit, nexts))
