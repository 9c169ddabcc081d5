"""Random simulation. It finds bugs that are deep but not rare, and never ends on a safe model."""

from collections.abc import Iterator
from itertools import count

from capdr._kernel import RandomWalk
from capdr._search.answer import Counterexample
from capdr._search.task import Task
from witness.circuit import TRUE

_SHORTEST_WALK = 256
_GATES_PER_WORK = 3
_WORK_PER_WALK = 500

# A trace must fit into memory, as lists of literals and as text.
_MAX_LITERALS_IN_TRACE = 1 << 25
_LITERALS_PER_LIST = 2
_MAX_BYTES_IN_TRACE = 1 << 29


def _lengths(task: Task) -> Iterator[int]:
    circuit = task.circuit
    longest = 1 + min(
        _MAX_LITERALS_IN_TRACE // (_LITERALS_PER_LIST + circuit.input_count),
        _MAX_BYTES_IN_TRACE // (1 + circuit.input_count + task.unread_inputs),
    )
    only_one_run = not circuit.input_count and max(circuit.resets, default=TRUE) <= TRUE
    for number in count(1):
        # Lengths 1, 2, 1, 4, 1, 2, 1, 8, ... give each scale of depth the same effort.
        scale = 4 ** min(number, longest.bit_length()) if only_one_run else number & -number
        yield min(longest, _SHORTEST_WALK * scale)


def run_simulation(task: Task) -> Counterexample:
    walker, lengths = RandomWalk(task.circuit, task.options.seed), _lengths(task)
    while True:
        steps = next(lengths)
        run, work = walker.walk(steps), walker.take_work()
        if task.record:
            task.record(("walk", steps, work, run is not None))
        if run:
            return Counterexample(*run)
        task.report(steps, 0)
        task.charge(work // _GATES_PER_WORK + _WORK_PER_WALK)
