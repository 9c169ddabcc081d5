"""Parts of a circuit, as circuits of their own."""

from collections.abc import Iterable, Sequence
from itertools import chain, compress

from witness.circuit import Circuit, literal_array, sparse_table


def influence(circuit: Circuit, roots: Iterable[int]) -> Sequence[int]:
    """The variables that the roots read over any number of steps, in ascending order."""
    first_latch, first_gate = circuit.input_count + 1, circuit.first_gate
    inputs, inside = set(), bytearray(circuit.variable_count - first_latch)
    stack = literal_array(roots)
    while stack:
        if (variable := stack.pop() >> 1) < first_latch:
            inputs.add(variable)
        elif not inside[variable - first_latch]:
            inside[variable - first_latch] = 1
            if (gate := variable - first_gate) < 0:
                stack.append(circuit.nexts[variable - first_latch])
            else:
                stack.extend((circuit.lefts[gate], circuit.rights[gate]))
    others = compress(range(first_latch, circuit.variable_count), inside)
    return literal_array(chain(sorted(inputs - {0}), others))


def extract(
    circuit: Circuit, inputs: Sequence[int], latches: Sequence[int], gates: Sequence[int]
) -> Circuit:
    """These variables alone, numbered in this order. Any other reads as false."""
    renamed = sparse_table(circuit.variable_count)
    for position, variable in enumerate(chain(inputs, latches, gates), 1):
        renamed[variable] = 2 * position

    def rename(literals: Iterable[int]) -> Sequence[int]:
        return literal_array(renamed[literal >> 1] | literal & 1 for literal in literals)

    first_latch, first_gate = circuit.input_count + 1, circuit.first_gate
    return Circuit(
        input_count=len(inputs),
        nexts=rename(circuit.nexts[latch - first_latch] for latch in latches),
        resets=rename(circuit.resets[latch - first_latch] for latch in latches),
        lefts=rename(circuit.lefts[gate - first_gate] for gate in gates),
        rights=rename(circuit.rights[gate - first_gate] for gate in gates),
        outputs=rename(circuit.outputs),
        bads=rename(circuit.bads),
        constraints=rename(circuit.constraints),
        fairness=rename(circuit.fairness),
        justice=tuple(map(rename, circuit.justice)),
        comments=circuit.comments,
    )
