"""PDR as an engine: it starts from what an earlier version of its problem left, and gives facts."""

from contextlib import suppress
from dataclasses import replace

from capdr._kernel import Cube, System
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof
from capdr._reduce.step import Keep
from capdr._search.pdr.engine import Pdr, PdrSettings
from capdr._search.pdr.harvest import inductive_part
from capdr._search.task import Task
from capdr._system.work import ExhaustedError, Meter, StalledError, limited
from capdr._tuning import pdr as tuned
from capdr._tuning.queue import PROMISE_OF_A_COPY


def run_pdr(settings: PdrSettings, task: Task) -> Counterexample | Proof:
    circuit, meter = task.circuit, Meter(task.charge)
    system = System(circuit, internal_signals=True) if settings.internal_signals else task.system()
    if settings.internal_signals and len(system.state_variables()) == circuit.latch_count:
        task.promise(PROMISE_OF_A_COPY)
    pdr = task.legacy.engine = _succeed(settings, system, replace(task, charge=meter.charge))
    harvest = tuned.FIRST_HARVEST
    try:
        while not (answer := pdr.step()):
            if meter.work > harvest:
                harvest = 2 * meter.work
                short = [cube for cube in pdr.highest_lemmas() if len(cube) <= tuned.SHORT_FACT]
                _publish(task, system, pdr, short, meter.work)
    except StalledError:
        _publish(task, system, pdr, pdr.highest_lemmas(), meter.work)
        raise
    return answer


def _succeed(settings: PdrSettings, system: System, task: Task) -> Pdr:
    earlier, keep = task.legacy.engine, task.legacy.keep
    # Which gates are signals changes with the circuit, and whole states have its unread latches.
    if keep == Keep.ALL and not (settings.internal_signals or settings.plain):
        return Pdr(settings, system, task, earlier)
    pdr = Pdr(settings, system, task)
    if keep != Keep.NOTHING:
        latches = task.legacy.renaming()
        for cube in earlier.all_lemmas():
            kept = [latches[lit & ~1] ^ lit & 1 for lit in cube.literals() if lit & ~1 in latches]
            if len(kept) == len(cube):
                pdr.offer([Cube(kept)])
    return pdr


def _publish(task: Task, system: System, pdr: Pdr, lemmas: list[Cube], work: int) -> None:
    if not task.publish:
        return
    meter = Meter(limited(tuned.HARVEST_SHARE * work))
    found: list[Cube] = []
    with suppress(ExhaustedError):
        shortest = sorted({*lemmas}.difference(pdr.facts), key=lambda c: (len(c), c.literals()))
        found = inductive_part(system, shortest[: tuned.MOST_FACTS], pdr.facts, meter.charge)
    task.publish([tuple(literal ^ 1 for literal in cube.literals()) for cube in found])
    task.charge(meter.work)
