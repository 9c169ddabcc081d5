"""Random simulation. It finds bugs that are deep but not rare, and never ends on a safe model."""

from collections.abc import Iterator
from itertools import count, repeat

from capdr._kernel import RandomWalk
from capdr._search.answer import Counterexample
from capdr._search.task import Task
from capdr._system.work import Meter
from witness.circuit import TRUE

_SHORTEST_WALK = 256

# A bug that random runs reach at all is mostly reached early.
_WORK_OF_HALF_PROMISE = 30_000_000
_MORE_WORK_PER_VARIABLE = 500
_LEAST_PROMISE = 0.1
_PROMISE_OF_REPETITION = 0.001

# A trace must fit into memory, as lists of literals and as text.
_MAX_LITERALS_IN_TRACE = 1 << 25
_LITERALS_PER_LIST = 2
_MAX_BYTES_IN_TRACE = 1 << 29


def _lengths(task: Task, meter: Meter) -> Iterator[int]:
    circuit = task.circuit
    longest = 1 + min(
        _MAX_LITERALS_IN_TRACE // (_LITERALS_PER_LIST + circuit.input_count),
        _MAX_BYTES_IN_TRACE // (1 + circuit.input_count + task.unread_inputs),
    )
    if not circuit.input_count and max(circuit.resets, default=TRUE) <= TRUE:
        # The circuit has only one run, so nothing is to be gained from repeating a length.
        steps = _SHORTEST_WALK
        while steps < longest:
            yield (steps := min(longest, 4 * steps))
        task.promise(_PROMISE_OF_REPETITION)
        yield from repeat(longest)
    patience = _WORK_OF_HALF_PROMISE + _MORE_WORK_PER_VARIABLE * circuit.variable_count
    for number in count(1):
        task.promise(max(_LEAST_PROMISE, 1 / (1 + meter.work / patience)))
        # Lengths 1, 2, 1, 4, 1, 2, 1, 8, ... give each scale of depth the same effort.
        yield min(longest, _SHORTEST_WALK * (number & -number))


def run_simulation(task: Task) -> Counterexample:
    meter = Meter(task.charge)
    walker, lengths = (
        RandomWalk(task.circuit, task.options.seed, meter.charge),
        _lengths(task, meter),
    )
    while True:
        task.report(steps := next(lengths), 0)
        before = meter.work
        run = walker.walk(steps)
        if task.record:
            task.record(("walk", steps, meter.work - before, run is not None))
        if run:
            return Counterexample(*run)
