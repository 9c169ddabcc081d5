"""Comments that mark an input of a circuit as its clock."""

import re

from witness.circuit import Circuit

_CLOCK = re.compile(r"capdr-clock ([0-9]{1,12}) (rising|falling)")


def clock_comment(literal: int, rising: bool) -> str:
    """Tells that each step is a cycle of this input, whose value in the trace means nothing."""
    return f"capdr-clock {literal} {'rising' if rising else 'falling'}"


def clock_inputs(circuit: Circuit) -> dict[int, bool]:
    """Each marked input, and whether its rising edge counts."""
    marks = filter(None, map(_CLOCK.fullmatch, circuit.comments))
    return {int(mark[1]): mark[2] == "rising" for mark in marks if int(mark[1]) in circuit.inputs}
