"""What a circuit's signals do on a run."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from witness.circuit import Circuit, gates
from witness.part import extract, influence

# Compiling a gate takes as long as interpreting it two hundred times, and four kilobytes.
_FEWEST_COMPILED_STEPS = 200
_MOST_COMPILED_VARIABLES = 200_000

Values = Sequence[int]
_Step = Callable[[str, Values], tuple[Values, Values]]
"""From a line of inputs and a state, to the next state and the values of the bad literals."""


def simulate(
    model: Circuit, initial_state: str, lines: Sequence[str], watched: Sequence[int]
) -> Iterator[Values]:
    """For each line of inputs, the values of the watched literals. Only their cone is evaluated."""
    variables = influence(model, watched)
    latch, gate = (bisect_left(variables, n) for n in (model.input_count + 1, model.first_gate))
    inputs, latches = variables[:latch], variables[latch:gate]
    part = extract(replace(model, bads=watched, outputs=()), inputs, latches, variables[gate:])
    columns = [variable - 1 for variable in inputs]
    step: _Step = partial(_interpret, part, columns)
    if len(lines) >= _FEWEST_COMPILED_STEPS and len(variables) <= _MOST_COMPILED_VARIABLES:
        step = _compile(part, columns)
    state: Values = [initial_state[n - model.input_count - 1] == "1" for n in latches]
    for line in lines:
        state, values = step(line, state)
        yield values


def simulate_at_once(
    model: Circuit,
    initial_state: str,
    lines: Sequence[str],
    watched: Sequence[int],
    histories: Sequence[int],
) -> Iterator[Values] | None:
    """The same from a guess at each latch's values, or None if the guess is wrong.

    A signal is one number with a bit for each step, the first step highest.
    """
    steps, text = len(lines), "".join(lines)
    ones = (1 << steps) - 1
    inputs = [int(text[column :: model.input_count], 2) for column in range(model.input_count)]
    values = [0, ones]  # By literal.
    for value in (*inputs, *histories):
        values += value & ones, ~value & ones
    if len(values) != 2 * model.first_gate:
        return None
    for left, right in zip(model.lefts, model.rights, strict=True):
        value = values[left] & values[right]
        values += value, value ^ ones
    for latch, first, successor in zip(model.latches, initial_state, model.nexts, strict=True):
        if values[latch] != (int(first) << steps | values[successor]) >> 1:
            return None
    rows = [f"{values[literal]:0{steps}b}" for literal in watched]
    return ([row[step] == "1" for row in rows] for step in range(steps))


def simulate_loop(
    model: Circuit, initial_state: str, lines: Sequence[str], watched: Sequence[int]
) -> tuple[list[bytes], int | None]:
    """Also the first step whose whole state is the one after the last step, if there is any."""
    state, steps = bytes(map(int, initial_state)), []
    first_visits: dict[bytes, int] = {}
    for step, values in enumerate(simulate(model, initial_state, lines, [*watched, *model.nexts])):
        first_visits.setdefault(state, step)
        steps.append(bytes(values[: len(watched)]))
        state = bytes(values[len(watched) :])
    return steps, first_visits.get(state)


def _interpret(part: Circuit, columns: Values, line: str, state: Values) -> tuple[Values, Values]:
    values = [False, True]  # By literal.
    for true in (*(line[column] == "1" for column in columns), *state):
        values += (True, False) if true else (False, True)
    for left, right in zip(part.lefts, part.rights, strict=True):
        values += (True, False) if values[left] and values[right] else (False, True)
    return [values[literal] for literal in part.nexts], [values[literal] for literal in part.bads]


def _compile(part: Circuit, columns: Values) -> _Step:
    """The same as one Python statement for each variable. Only integers enter its text."""

    def value(literal: int) -> str:
        return f"{'not ' * (literal & 1)}v{literal >> 1:d}"

    def values(literals: Sequence[int]) -> str:
        return f"[{', '.join(map(value, literals))}]"

    statements = [
        "def step(line, state):",
        "v0 = False",
        *(f"v{n:d} = line[{column:d}] == '1'" for n, column in enumerate(columns, 1)),
        f"{values(part.latches)} = state",
        *(f"v{n:d} = {value(left)} and {value(right)}" for n, left, right in gates(part)),
        f"return {values(part.nexts)}, {values(part.bads)}",
    ]
    names: dict[str, _Step] = {}
    exec("\n ".join(statements), names)
    return names["step"]
