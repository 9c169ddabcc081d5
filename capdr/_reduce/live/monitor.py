"""Reduces all justice properties to one event, which must happen only finitely often."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from capdr._reduce.live.stabilisers import Stabilised
from witness import Circuit
from witness.builder import Builder, add_signals, shift
from witness.circuit import FALSE, TRUE


@dataclass(frozen=True)
class Monitor:
    """A flag remembers each justice literal, until a property has all of its own or a bit falls."""

    circuit: Circuit
    """With the flags as its last latches."""
    flags: Mapping[int, int]
    """By justice literal. One that makes a property by itself needs none, and has FALSE."""
    bits: Sequence[int]
    """Read as a number, the highest first, they never increase."""
    calm: int
    """No bit falls in this step."""
    hit: int
    """The step is calm, and completes a property."""
    progress: int
    """The step is calm, and raises a justice literal whose flag is not set."""


def build_monitor(circuit: Circuit) -> Monitor:
    stabilisers = circuit.stabilisers if isinstance(circuit, Stabilised) else ()
    alone = {group[0] for group in circuit.justice if len(set(group)) == 1}
    flagged = sorted(set(chain(*circuit.justice)) - alone)
    wide = add_signals(circuit, len(flagged))
    builder = Builder(wide)
    flags = dict.fromkeys(chain(*wide.justice), FALSE)
    new_latches = wide.latches[circuit.latch_count :]
    flags.update(zip(shift(circuit, flagged, len(flagged)), new_latches, strict=True))
    signals = shift(circuit, [signal for signal, _ in stabilisers], len(flagged))
    marks = [marked for _, marked in stabilisers]
    successors = builder.copy(wide, [FALSE, *wide.inputs, *wide.nexts], signals)
    bits, next_bits = _bits(builder, signals, marks), _bits(builder, successors, marks)
    calm = builder.all_of(
        map(builder.any_of, zip((bit ^ 1 for bit in bits), next_bits, strict=True))
    )
    met = {literal: builder.any_of([literal, flag]) for literal, flag in flags.items()}
    complete = builder.any_of(builder.all_of(map(met.__getitem__, each)) for each in wide.justice)
    new = builder.any_of(builder.conjoin(literal, flag ^ 1) for literal, flag in flags.items())
    hit, progress, keep = (builder.conjoin(calm, each) for each in (complete, new, complete ^ 1))
    nexts = {flag: builder.conjoin(keep, met[literal]) for literal, flag in flags.items() if flag}
    monitored = replace(
        builder.finish(),
        nexts=[*wide.nexts[: circuit.latch_count], *map(nexts.__getitem__, new_latches)],
    )
    return Monitor(monitored, flags, bits, calm, hit, progress)


def _bits(builder: Builder, signals: Sequence[int], marks: Sequence[bool]) -> list[int]:
    """Once a marked signal is true, nothing is known of the later ones, so their bits are 0."""
    bits, hopeful = [], TRUE
    for signal, marked in zip(signals, marks, strict=True):
        if marked:
            hopeful = builder.conjoin(hopeful, signal ^ 1)
        else:
            bits.append(builder.conjoin(hopeful, signal))
    return bits
