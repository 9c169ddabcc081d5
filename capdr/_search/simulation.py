"""Random simulation. It finds bugs that are deep but not rare, and never ends on a safe model."""

from itertools import count

from capdr._kernel import RandomWalk
from capdr._search.answer import Counterexample
from capdr._search.task import Task

_SHORTEST_WALK = 256
_LONGEST_WALK = 16_384
_MAX_INPUTS_IN_TRACE = 1 << 24
_GATES_PER_WORK = 3
_WORK_PER_WALK = 500


def run_simulation(task: Task) -> Counterexample:
    circuit = task.circuit
    walker = RandomWalk(circuit, task.options.seed)
    longest = min(_LONGEST_WALK, 1 + _MAX_INPUTS_IN_TRACE // (1 + circuit.input_count))
    rounds = count(1)
    while True:
        # Lengths 1, 2, 1, 4, 1, 2, 1, 8, ... give each scale of depth the same effort.
        number = next(rounds)
        steps = min(longest, _SHORTEST_WALK * (number & -number))
        run, work = walker.walk(steps), walker.take_work()
        if task.record:
            task.record(("walk", steps, work, run is not None))
        if run:
            return Counterexample(*run)
        task.report(steps, 0)
        task.charge(work // _GATES_PER_WORK + _WORK_PER_WALK)
