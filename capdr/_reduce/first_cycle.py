"""Replaces reset functions by a latch that is true in the first cycle alone, and constraints."""

from dataclasses import replace

from witness import Circuit
from witness.builder import Builder, add_signals
from witness.circuit import TRUE, Clause, fair_groups
from witness.order import reset_functions


def add_first_cycle(model: Circuit) -> Circuit:
    """The model with that latch as its last, if it has reset functions.

    Its bad literals are its properties, and its justice properties include the fairness literals.
    """
    if not reset_functions(model):
        return replace(model, bads=model.properties, justice=fair_groups(model), fairness=())
    flagged = add_signals(model, 1)
    return replace(flagged, resets=[*flagged.resets[:-1], TRUE])


def reset_ties(flagged: Circuit) -> list[Clause]:
    """In the first cycle, each latch equals its reset function."""
    return [
        (flagged.latches[-1] ^ 1, latch ^ sign, reset ^ sign ^ 1)
        for latch, reset in reset_functions(flagged)
        for sign in (0, 1)
    ]


def constant_reset_ties(flagged: Circuit) -> list[Clause]:
    """The same for constant resets. An invariant in DIMACS may rely on these without saying so."""
    *others, (first, _) = zip(flagged.latches, flagged.resets, strict=True)
    return [(first ^ 1, latch ^ reset ^ 1) for latch, reset in others if reset <= TRUE]


def constrain_resets(flagged: Circuit) -> Circuit:
    """The same runs, from resets that are all constant or absent."""
    if not (ties := reset_ties(flagged)):
        return flagged
    builder = Builder(flagged)
    constraints = [*flagged.constraints, *map(builder.any_of, ties)]
    pairs = zip(flagged.latches, flagged.resets, strict=True)
    resets = [reset if reset <= TRUE else latch for latch, reset in pairs]
    return replace(builder.finish(), resets=resets, constraints=constraints)
