"""Guesses at the start which address the failing run will read (Mann et al., TACAS 2021).

The guess is a state that keeps an arbitrary value, and a step is bad only if the guess was right.
No failure is lost. The cell at that address can then be tracked from the first step on, and a proof
about it is one about all addresses.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from witness import WordModel
from witness.words.graph import Graph


class Prophecy(NamedTuple):
    address: int
    delay: int
    """How many steps before the failure the address is read."""


def foretold(model: WordModel, prophecies: Sequence[Prophecy]) -> tuple[WordModel, dict[int, int]]:
    """Also returns the guesses, each with what it must equal. A further one moves none of them."""
    if not prophecies:
        return model, {}
    graph, nexts, guesses = Graph(model.nodes), dict(model.nexts), {}
    for address, delay in prophecies:
        width = graph.nodes[address].width
        for _ in range(delay):
            older = graph.leaf("state", width)
            nexts[older], address = address, older
        guess = graph.leaf("state", width)
        nexts[guess], guesses[guess] = guess, address
    right = graph.all_of([graph.test("eq", *pair) for pair in guesses.items()])
    bads = [graph.apply("and", bad, right) for bad in model.bads]
    states = [*model.states, *(state for state in nexts if state not in model.nexts)]
    return replace(model, nodes=graph.nodes, states=states, nexts=nexts, bads=bads), guesses
