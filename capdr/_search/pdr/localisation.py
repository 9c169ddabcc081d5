"""PDR on a growing part of the circuit.

At first every latch is hidden, and so takes any value in any step, and no constraint is assumed.
Each counterexample is simulated on the whole circuit, and what it got wrong is revealed. Lemmas
stay true throughout, because revealing only takes behaviours away.
"""

from dataclasses import replace

from capdr._kernel import Playback, System
from capdr._search.answer import ClauseProof, Counterexample
from capdr._search.pdr.engine import Pdr, PdrSettings
from capdr._search.task import Task
from witness import Circuit

_LEAST_PROMISE, _MOST_PROMISE = 0.2, 1.5


def run_localised_pdr(settings: PdrSettings, task: Task) -> Counterexample | ClauseProof:
    circuit = task.circuit
    hidden = set(circuit.latches)
    constraints: list[int] = []
    pdr = None
    while True:
        system = System(replace(circuit, constraints=constraints), hidden=sorted(hidden))
        pdr = Pdr(settings, system, task, earlier=pdr)
        if isinstance(answer := pdr.run(), ClauseProof):
            return answer
        free = [lit for lit in answer.inputs[0] if _is_uninitialised(circuit, lit & ~1)]
        initial = [*answer.initial, *free]
        replay = Playback(circuit, initial, answer.inputs)
        if replay.failure:
            return Counterexample(initial, answer.inputs)
        hidden.difference_update(replay.contradicted_latches)
        constraints += set(replay.broken_constraints).difference(constraints)
        # With most latches revealed, it has become plain PDR with a late start.
        task.promise(max(_LEAST_PROMISE, _MOST_PROMISE * len(hidden) / (1 + circuit.latch_count)))
        task.charge(len(answer.inputs) * circuit.variable_count)


def _is_uninitialised(circuit: Circuit, signal: int) -> bool:
    return signal in circuit.latches and circuit.resets[circuit.latches.index(signal)] == signal
