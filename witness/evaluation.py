"""The values of a circuit's signals in one step."""

from collections.abc import Iterable

from witness.circuit import Circuit


def evaluate(model: Circuit, gates: Iterable[tuple[int, int, int]], signals: str) -> list[int]:
    """The value of each literal, given those of the inputs and latches."""
    values = [0, 1] * model.variable_count
    values[2 : 2 * model.first_gate : 2] = [bit == "1" for bit in signals]
    values[3 : 2 * model.first_gate : 2] = [bit == "0" for bit in signals]
    for gate, left, right in gates:
        if values[left] and values[right]:
            values[2 * gate] = 1
            values[2 * gate + 1] = 0
    return values
