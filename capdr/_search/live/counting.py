"""k-liveness (Claessen and Sörensson, FMCAD 2012): no run has more than k hits while it is calm."""

from dataclasses import replace

from capdr._kernel import System
from capdr._reduce.monitor import Monitor
from capdr._search.answer import Counterexample, LivenessProof
from capdr._search.live.runs import is_failure, narrow
from capdr._search.pdr.engine import Pdr, PdrSettings
from capdr._search.task import Task
from witness import Circuit
from witness.builder import Builder, add_signals, shift
from witness.circuit import TRUE

_GROWTH = 1.25  # Each bound costs a restart of the solver, and one that is too high, more lemmas.


def run_counting(settings: PdrSettings, task: Task) -> Counterexample | LivenessProof:
    bound, pdr = 0, None
    while True:
        circuit = _counting(task.monitor(), bound)
        # New latches come last, so all lemmas stay true.
        pdr = Pdr(settings, System(circuit), task, earlier=pdr)
        if not isinstance(answer := pdr.run(), Counterexample):
            return LivenessProof("counting", circuit, [answer])
        run = narrow(answer, circuit, task.circuit)
        if is_failure(task, run):
            return run
        bound = int(_GROWTH * bound) + 1


def _counting(monitor: Monitor, bound: int) -> Circuit:
    """The n-th new latch says that there were n hits, and one more than the bound is bad."""
    wide, count = add_signals(monitor.circuit, bound), monitor.circuit.latch_count
    calm, hit = shift(monitor.circuit, [monitor.calm, monitor.hit], bound)
    builder, counter = Builder(wide), wide.latches[count:]
    *carries, overflow = (builder.conjoin(hit, reached) for reached in [TRUE, *counter])
    nexts = [*wide.nexts[:count]]
    for latch, carry in zip(counter, carries, strict=True):
        nexts.append(builder.any_of([builder.conjoin(calm, latch), carry]))
    return replace(builder.finish(), nexts=nexts, bads=[*wide.bads, overflow], justice=())
