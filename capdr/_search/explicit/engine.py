from capdr._kernel import Explorer
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof
from capdr._search.explicit.closure import Closure
from capdr._search.task import Task
from capdr._system.work import GaveUpError, Meter
from capdr._tuning import enumeration as tuned


def run_explicit(task: Task) -> Counterexample | Proof:
    circuit, meter = task.circuit, Meter(task.charge)
    explorer = Explorer(circuit, task.seed, meter.charge)
    closure = Closure(circuit, explorer, meter.charge)
    most_states = tuned.MOST_BYTES_OF_STATES // (
        tuned.BYTES_BESIDE_A_STATE + circuit.latch_count // 8
    )
    while not (run := explorer.explore(tuned.WORK_PER_REPORT)):
        if explorer.state_count > most_states:
            raise GaveUpError(f"has seen {explorer.state_count} states, and keeps no more")
        task.report(0, explorer.state_count)
        task.promise(_promise(explorer, closure, meter.work))
        if explorer.is_exhausted and (proof := closure.attempt()):
            return proof
    return Counterexample(*run)


def _promise(explorer: Explorer, closure: Closure, work: int) -> float:
    narrow = explorer.state_count <= tuned.MOST_NEW_STATES_PER_EXPANSION * explorer.expanded_count
    patience = (
        tuned.WORK_THAT_HALVES_NARROW_EXPLORING if narrow else tuned.WORK_THAT_HALVES_EXPLORING
    )
    promise = tuned.FIRST_PROMISE_OF_EXPLORING / (1 + work / patience) / (1 + closure.setbacks)
    return max(tuned.LEAST_PROMISE_OF_EXPLORING, promise)
