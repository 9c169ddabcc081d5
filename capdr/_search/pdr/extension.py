"""PDR on a circuit that grows by the auxiliary signals that its lemmas ask for."""

from dataclasses import replace

from capdr._kernel import System
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof
from capdr._search.pdr.definitions import Definitions
from capdr._search.pdr.engine import Pdr, PdrSettings
from capdr._search.task import Task
from capdr._system.work import SETUP_WORK_PER_VARIABLE, Meter
from capdr._tuning import pdr as tuned


def run_extended_pdr(settings: PdrSettings, task: Task) -> Counterexample | Proof:
    definitions, meter = Definitions(task.circuit), Meter(task.charge)
    task = replace(task, charge=meter.charge)
    pdr = answer = None
    while not answer:
        # The solver's circuit is fixed, so new signals need a restart, which must not dominate.
        definitions.define_wanted()
        system = System(definitions.circuit, defined=[*definitions.signals.values()])
        pdr = Pdr(settings, system, task, pdr, definitions)
        restart = tuned.GROWTH_BETWEEN_RESTARTS * meter.work
        restart += SETUP_WORK_PER_VARIABLE * system.variable_count
        while not (answer := pdr.step()) and not (definitions.wanted and meter.work > restart):
            pass
    if isinstance(answer, Counterexample):
        latches = task.circuit.latches
        return replace(answer, initial=[lit for lit in answer.initial if lit & ~1 in latches])
    return replace(answer, circuit=definitions.circuit)
