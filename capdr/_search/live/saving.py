"""Liveness to safety (Biere, Artho and Schuppan, 2002): an input saves the state in a copy.

Meeting the saved state again is bad, if the loop was fair. The saving input is the last.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from capdr._reduce.monitor import Monitor
from witness import Circuit
from witness.builder import Builder, add_signals, shift


def for_bugs(circuit: Circuit) -> Circuit:
    """Fails at the end of every fair loop. A flag for each literal shows it seen since the save."""
    recurring, count = sorted(set(chain(*circuit.justice))), circuit.latch_count
    wide = add_signals(circuit, count + 1 + len(recurring), inputs=1)
    builder, save = Builder(wide), wide.inputs[-1]
    state, copy, (saved, *flags) = (
        wide.latches[:count],
        wide.latches[count : 2 * count],
        wide.latches[2 * count :],
    )
    seen = dict(zip(sorted(set(chain(*wide.justice))), flags, strict=True))
    in_loop = builder.any_of([save, saved])
    nexts = [*wide.nexts[:count], *_saving(builder, save, state, copy), in_loop]
    for literal, flag in seen.items():
        nexts.append(
            builder.any_of([builder.conjoin(save ^ 1, flag), builder.conjoin(in_loop, literal)])
        )
    fair = builder.any_of(builder.all_of(map(seen.__getitem__, group)) for group in wide.justice)
    closed = builder.conjoin(fair, _equal(builder, state, copy))
    return replace(builder.finish(), nexts=nexts, bads=[*wide.bads, closed], justice=())


def for_proofs(monitor: Monitor) -> Circuit:
    """Saves only after progress, and forgets on a step that is not calm.

    Its invariant then ranks any two states. The new latches say that the last step made progress,
    and that a state is saved; then comes the copy.
    """
    count = monitor.circuit.latch_count
    wide = add_signals(monitor.circuit, 2 + count, inputs=1)
    calm, progress = shift(monitor.circuit, [monitor.calm, monitor.progress], 2 + count, inputs=1)
    builder = Builder(wide)
    state, (progressed, saved, *copy) = wide.latches[:count], wide.latches[count:]
    save = builder.conjoin(wide.inputs[-1], progressed)
    in_loop = builder.conjoin(calm, builder.any_of([save, saved]))
    nexts = [*wide.nexts[:count], progress, in_loop, *_saving(builder, save, state, copy)]
    closed = builder.all_of([progressed, saved, _equal(builder, state, copy)])
    return replace(builder.finish(), nexts=nexts, bads=[*wide.bads, closed], justice=())


def _saving(builder: Builder, save: int, state: Sequence[int], copy: Sequence[int]) -> list[int]:
    return [builder.select(save, *pair) for pair in zip(state, copy, strict=True)]


def _equal(builder: Builder, state: Sequence[int], copy: Sequence[int]) -> int:
    return builder.any_of(map(builder.differ, state, copy)) ^ 1
