"""Finds the data that a case must be split on.

A register may be written only if some flag is set, and later be read only if that flag is set. Two
copies of it are then equal just while the flag is, so the cases from the write to the read come
twice, once for each value.
"""

from collections import defaultdict
from functools import cache

from capdr._search.cases.cofactors import Cofactors, constants
from capdr._search.cases.control import Controller, State, enables
from capdr._system.work import Charge
from capdr._tuning import enumeration as tuned
from witness import Circuit
from witness.circuit import TRUE


def find_flags(circuit: Circuit, controller: Controller, charge: Charge) -> dict[State, set[int]]:
    """For each state of the controller, latches that keep their values on each step into it."""
    governed = enables(circuit)
    selects = Cofactors(circuit, [*governed], charge)
    step = Cofactors(circuit, [*circuit.latches, *circuit.nexts], charge)
    logic_of = cache(lambda enable: Cofactors(circuit, [enable], charge))
    written: dict[State, set[int]] = {}
    read: dict[State, set[int]] = {}
    for state in controller.moves:
        images = step.images(constants(state))
        triples = zip(circuit.latches, images, images[circuit.latch_count :], strict=False)
        written[state] = {latch for latch, now, later in triples if now != later}
        roots = [circuit.nexts[circuit.latches.index(latch)] for latch in written[state]]
        read[state] = {*Cofactors(circuit, [*circuit.bads, *roots], charge).read(constants(state))}

    found: dict[State, set[int]] = defaultdict(set)
    for state in controller.moves:
        images = selects.images(constants(state))
        for (enable, latches), image in zip(governed.items(), images, strict=True):
            if image <= TRUE:
                continue
            leaves = logic_of(enable).read(constants(state))
            flags = {leaf for leaf in leaves if 0 < leaf < circuit.latches.stop}
            if len(flags) > tuned.MOST_FLAGS_PER_ENABLE or min(flags) in circuit.inputs:
                continue
            later = {state}
            for _ in range(tuned.LONGEST_SPLIT):
                later = {successor for each in later for _, successor in controller.moves[each]}
                for each in later:
                    if len(found[each] | flags) <= tuned.MOST_FLAGS_PER_STATE:
                        found[each] |= flags
                later = {each for each in later if read[each].isdisjoint(latches)}
    for state, moves in controller.moves.items():
        for _, successor in moves:
            found[successor] -= written[state]
    for state in controller.initial:
        found[state] = set()
    return found
