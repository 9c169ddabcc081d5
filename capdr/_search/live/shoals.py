"""rlive (Xia et al., CAV 2024): a depth-first search from hit to hit.

Where no further hit is reachable, PDR's invariant is a shoal: a region that no fair run enters.
Later questions keep out of all shoals. The search ends when a state recurs or reset is in a shoal.
"""

from collections.abc import Sequence
from dataclasses import replace

from capdr._kernel import Playback, System
from capdr._reduce.monitor import Monitor
from capdr._search.answer import ClauseProof, Counterexample, LivenessProof
from capdr._search.live.runs import is_failure, narrow
from capdr._search.pdr.engine import Pdr, PdrSettings
from capdr._search.task import Task
from witness import Circuit
from witness.builder import Builder, add_signals, shift
from witness.circuit import FALSE


def run_shoals(settings: PdrSettings, task: Task) -> Counterexample | LivenessProof:
    circuit = _remembering_hits(task.monitor())
    builder, after_hit = Builder(circuit), circuit.latches[-1]
    shoals: list[ClauseProof] = []
    outside: list[int] = []
    path: list[Counterexample] = []
    starts: list[Sequence[int]] = [circuit.resets]
    while starts:
        question = replace(
            builder.finish(), resets=starts[-1], constraints=[*circuit.constraints, *outside]
        )
        answer = Pdr(settings, System(question), task).run()
        if isinstance(answer, ClauseProof):
            clauses = [
                tuple(literal for literal in clause if literal != after_hit)
                for clause in answer.clauses
                if after_hit ^ 1 not in clause
            ]
            shoals.append(ClauseProof(clauses))
            outside.append(builder.all_of(map(builder.any_of, clauses)) ^ 1)
            del starts[-1], path[-1:]
            continue
        playback = Playback(question, answer.initial, answer.inputs)
        last, _ = playback.failure or (len(answer.inputs), 0)
        inputs = [step for part in path for step in part.inputs] + [*answer.inputs[: last + 1]]
        path.append(replace(answer, inputs=answer.inputs[:last]))
        if is_failure(task, run := narrow(replace(path[0], inputs=inputs), circuit, task.circuit)):
            return run
        starts.append([*(~literal & 1 for literal in playback.failing_state[:-1]), FALSE])
    return LivenessProof("shoals", circuit, shoals)


def _remembering_hits(monitor: Monitor) -> Circuit:
    """The state after a hit is bad, so that a hit which leads into a shoal is not."""
    wide = add_signals(monitor.circuit, 1)
    nexts = [*wide.nexts[:-1], *shift(monitor.circuit, [monitor.hit], 1)]
    return replace(wide, nexts=nexts, bads=[*wide.bads, wide.latches[-1]], justice=())
