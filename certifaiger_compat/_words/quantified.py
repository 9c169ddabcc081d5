"""Witnesses whose invariant holds for all values of some states, such as all addresses of an array.

Such a state has no `init`, keeps its value and stands for nothing in the model. So the witness can
follow a run of the model with any value in it, and the usual obligations prove the invariant for
each. Only Safety changes: it may assume that the state equals its instance, a term of that step.
That is sound if no instance depends on such a state, as the value can then be chosen after the run.
"""

import re

from certifaiger_compat._rejection import RejectedError
from witness import WordModel
from witness.words.model import influence
from witness.words.quantified import SYMBOL

_NUMBERED = re.compile(rf"{SYMBOL}([0-9]{{1,10}})")


def instances(witness: WordModel, shared: set[int]) -> dict[int, int]:
    """For each state with the symbol `forall:N`, the node of the N-th output."""
    found = {}
    for state in witness.states:
        if match := _NUMBERED.fullmatch(witness.symbols.get(("n", state), "")):
            instance = witness.outputs[int(match[1]) :][:1]
            if [witness.nodes[each].sort for each in instance] != [witness.nodes[state].sort]:
                raise RejectedError("Instances", f"{match[0]} names no output of its sort")
            if state in shared or state in witness.inits or witness.nexts.get(state) != state:
                cause = "must be unmapped, have no init, and be its own next"
                raise RejectedError("Instances", f"the state {match[0]} {cause}")
            [found[state]] = instance
    if not found.keys().isdisjoint(influence(witness, found.values())):
        raise RejectedError("Instances", "an instance depends on a quantified state")
    return found
