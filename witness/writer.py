"""Writes AIGER 1.9, binary and ASCII."""

from collections.abc import Iterable
from itertools import chain

from witness._binary_gates import format_gates
from witness.circuit import Circuit, gates


def format_aiger(circuit: Circuit, *, binary: bool) -> bytes:
    body = _text(chain([_header(circuit, binary)], _sections(circuit, binary)))
    if binary:
        body += format_gates(circuit)
    else:
        body += _text(f"{2 * gate} {left} {right}" for gate, left, right in gates(circuit))
    body += _text(f"{kind}{position} {name}" for (kind, position), name in circuit.symbols.items())
    return body + _text(["c", *circuit.comments] if circuit.comments else [])


def _text(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _header(circuit: Circuit, binary: bool) -> str:
    counts = [circuit.variable_count - 1, circuit.input_count, circuit.latch_count]
    counts += [len(circuit.outputs), len(circuit.lefts)]
    optional = [len(circuit.bads), len(circuit.constraints)]
    optional += [len(circuit.justice), len(circuit.fairness)]
    while optional and not optional[-1]:
        optional.pop()
    return " ".join(["aig" if binary else "aag", *map(str, counts + optional)])


def _sections(circuit: Circuit, binary: bool) -> Iterable[str]:
    if not binary:
        yield from map(str, circuit.inputs)
    for latch, successor, reset in zip(circuit.latches, circuit.nexts, circuit.resets, strict=True):
        line = f"{successor} {reset}" if reset else str(successor)
        yield line if binary else f"{latch} {line}"
    yield from map(str, chain(circuit.outputs, circuit.bads, circuit.constraints))
    yield from map(str, chain(map(len, circuit.justice), *circuit.justice, circuit.fairness))
