"""PDR on views of the circuit in its steady state."""

from dataclasses import replace

from capdr._reduce.steady import View, views
from capdr._search.answer import Answer, ClauseProof, Counterexample, SteadyProof
from capdr._search.pdr.engine import PROMISE_OF_A_COPY, Pdr, PdrSettings, make_system
from capdr._search.task import Task, about

_PROMISE_OF_FOLDING = 6  # It is several times as fast as PDR on the circuit itself.


def run_steady_pdr(settings: PdrSettings, task: Task) -> Answer:
    for view in views(task.circuit, task.charge):
        task.promise(_PROMISE_OF_FOLDING if view.folded else 1)
        answer = _run(settings, about(task, view.reduction))
        if isinstance(answer, ClauseProof):
            return SteadyProof(view, answer)
        if not view.start_up:
            return _unfold(view, answer)
    task.promise(PROMISE_OF_A_COPY)
    return _run(settings, task)


def _run(settings: PdrSettings, task: Task) -> Counterexample | ClauseProof:
    return Pdr(settings, make_system(settings, task), task).run()


def _unfold(view: View, run: Counterexample) -> Counterexample:
    restore, shift = view.reduction.restore, view.reduction.model.input_count
    steps: list[list[int]] = []
    for inputs in map(restore, run.inputs):
        steps.append([literal for literal in inputs if literal < shift + 2])
        steps.append([literal - shift for literal in inputs if literal >= shift + 2])
    latches = view.reduction.circuit.latches
    initial = restore(literal for literal in run.initial if literal & ~1 in latches)
    return replace(run, initial=[literal - shift for literal in initial], inputs=steps)
