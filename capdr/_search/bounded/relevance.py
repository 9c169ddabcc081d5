"""Finds the latches that a proof by k-induction rests on, so that its witness can forget the rest.

Each latch gets a switch that cuts it off from its readers, and the refutations name the switches.
A history of all latches can take far longer to check than the proof took to find.
"""

from dataclasses import replace

from capdr._kernel import RunSolver, System, Unroller
from capdr._system.work import SETUP_WORK_PER_VARIABLE, Charge, Meter
from witness import Circuit
from witness.builder import Builder
from witness.circuit import FALSE, TRUE

_NO_CONFLICT_LIMIT = 1 << 62


class _TooCostlyError(Exception):
    pass


def relevant_latches(
    circuit: Circuit, depth: int, charge: Charge, work_limit: int
) -> list[int] | None:
    """None at the limit. The proof stands if the others take any values."""
    meter = Meter(charge)

    def limited_charge(work: int) -> None:
        meter.charge(work)
        if meter.work > work_limit:
            raise _TooCostlyError

    try:
        return [circuit.latches[n] for n in sorted(_refute_again(circuit, depth, limited_charge))]
    except _TooCostlyError:
        return None


def _refute_again(circuit: Circuit, depth: int, charge: Charge) -> set[int]:
    charge(SETUP_WORK_PER_VARIABLE * circuit.variable_count)
    switched = _with_switches(circuit)
    system = System(switched)
    relevant: set[int] = set()
    for from_reset, asked in ((False, range(depth, depth + 1)), (True, range(depth))):
        unroller = Unroller(system, from_reset)
        switches = [unroller.literal(0, each) for each in switched.latches[circuit.latch_count :]]
        steps = [
            [unroller.literal(number, each) for each in (system.bad, *switched.constraints)]
            for number in range(asked.stop)
        ]
        charge(unroller.take_work())
        solver = RunSolver(unroller, 0, charge)
        solver.catch_up()
        for number, (bad, *constraints) in enumerate(steps):
            for literal in (*constraints, *(switches[position] for position in relevant)):
                solver.require(literal)
            if number in asked:
                outcome = solver.solve([*switches, bad], _NO_CONFLICT_LIMIT)
                assert outcome is False
                relevant.update(n for n, switch in enumerate(switches) if solver.in_core(switch))
            if not from_reset:
                solver.require(bad ^ 1)
    return relevant


def _with_switches(circuit: Circuit) -> Circuit:
    """The switches are latches that keep any value, and follow the circuit's own."""
    count, input_count = circuit.latch_count, circuit.input_count
    frame = Circuit(
        input_count=input_count + count, nexts=[FALSE] * 2 * count, resets=[FALSE] * 2 * count
    )
    builder = Builder(frame)
    latches, switches = frame.latches[:count], frame.latches[count:]
    seen = map(builder.select, switches, latches, frame.inputs[input_count:])
    given = [FALSE, *frame.inputs[:input_count], *seen]
    nexts, bads, constraints = (
        builder.copy(circuit, given, each)
        for each in (circuit.nexts, circuit.bads, circuit.constraints)
    )
    resets = [r if r <= TRUE else own for r, own in zip(circuit.resets, latches, strict=True)]
    return replace(
        builder.finish(),
        nexts=[*nexts, *switches],
        resets=[*resets, *switches],
        bads=bads,
        constraints=constraints,
    )
