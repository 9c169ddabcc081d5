"""What makes two models the same, or akin, for the purpose of a split."""

import hashlib
import re
from pathlib import PurePath

from witness import Circuit
from witness.circuit import TRUE, cone, gates

_ROUNDS = 3
_MODULUS = 2**61 - 1
_MIXERS = (0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9)


def stem(name: str) -> str:
    return re.sub(r"(\.(aag|aig|gz|xz))+$", "", PurePath(name).name)


def family(name: str) -> str:
    """A name's first letters, up to three. That joins too many designs rather than too few."""
    match = re.match(r"\d*([A-Za-z]{1,3})", stem(name))
    return match[1].lower() if match else stem(name)


def _mix(first: int, second: int) -> int:
    value = (first + _MIXERS[0]) * (first + _MIXERS[1]) + second * _MIXERS[2]
    return (value ^ value >> 59) % _MODULUS


def canonical_hash(circuit: Circuit) -> str:
    """Ignores numbering, symbols and the order of operands, by colour refinement.

    Circuits that differ only deeper than a few steps may collide, which errs on the safe side.
    """
    roots = [*circuit.nexts, *circuit.resets, *circuit.properties, *circuit.constraints]
    used = set(cone(circuit, roots)[1])
    operands = [gate for gate in gates(circuit) if gate[0] in used]
    colours = [0, 1] + [2, 3] * circuit.input_count + [4, 5] * circuit.latch_count
    colours += [0, 0] * len(circuit.lefts)
    for _ in range(_ROUNDS):
        for gate, left, right in operands:
            colours[2 * gate] = colour = _mix(*sorted((colours[left], colours[right])))
            colours[2 * gate + 1] = colour ^ TRUE
        latches = [
            _mix(colours[successor], colours[reset] if reset != latch else _MODULUS)
            for latch, successor, reset in zip(
                circuit.latches, circuit.nexts, circuit.resets, strict=True
            )
        ]
        for latch, colour in zip(circuit.latches, latches, strict=True):
            colours[latch : latch + 2] = colour, colour ^ TRUE
    sections = (circuit.latches, circuit.properties, circuit.constraints)
    summary = [sorted(colours[literal] for literal in section) for section in sections]
    return hashlib.sha256(repr([circuit.input_count, summary]).encode()).hexdigest()
