"""Dependency order without recursion, for gates in any order and for resets."""

from collections.abc import Callable, Iterable, Sequence

from witness.circuit import TRUE, Circuit


class CycleError(Exception):
    def __init__(self, cycle: Sequence[int]) -> None:
        super().__init__()
        self.cycle = cycle


def dependency_order(roots: Iterable[int], needs: Callable[[int], Iterable[int]]) -> list[int]:
    """The roots and all they need, each after what it needs. Raises CycleError."""
    finished: dict[int, None] = {}
    path: dict[int, None] = {}
    for root in roots:
        stack = [root]
        while stack:
            node = stack.pop()
            if node < 0:
                finished[path.popitem()[0]] = None
            elif node in path:
                nodes = list(path)
                raise CycleError(nodes[nodes.index(node) :])
            elif node not in finished:
                path[node] = None
                stack.append(-1)  # Closes the node once everything above this mark is done.
                stack.extend(needs(node))
    return list(finished)


def reset_functions(circuit: Circuit) -> list[tuple[int, int]]:
    """Each latch that resets to neither a constant nor itself, with its reset literal."""
    pairs = zip(circuit.latches, circuit.resets, strict=True)
    return [(latch, reset) for latch, reset in pairs if reset > TRUE and reset != latch]


def reset_order(circuit: Circuit) -> list[int]:
    """The variables that reset functions involve, in evaluation order. Raises CycleError."""
    resets = {latch >> 1: reset >> 1 for latch, reset in reset_functions(circuit)}
    first = circuit.first_gate

    def needs(variable: int) -> tuple[int, ...]:
        if variable >= first:
            return circuit.lefts[variable - first] >> 1, circuit.rights[variable - first] >> 1
        return (resets[variable],) if variable in resets else ()

    return dependency_order(resets, needs)


def latch_in_reset_cycle(circuit: Circuit) -> int | None:
    """The position of a latch whose reset depends on the latch itself."""
    try:
        reset_order(circuit)
    except CycleError as error:
        return min(error.cycle) - circuit.input_count - 1
    return None
