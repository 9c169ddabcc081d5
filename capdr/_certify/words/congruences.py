"""Lemmas that lead a solver through two copies of a data path, one operator at a time.

Each says that equal operands give equal results, for two nodes that would be one if each pair of
twin states were. They hold in every state, so the witness may have them as constraints. Without
them, Bitwuzla has to discover the correspondence bit by bit.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from witness.words.graph import Graph
from witness.words.model import LEAVES, Node, cone


def congruences(graph: Graph, roots: Iterable[int], leaders: Mapping[int, int]) -> list[int]:
    nodes, lemmas = graph.nodes, list[int]()
    names: dict[int, int] = {}
    """Skips extensions by nothing."""
    classes: dict[int, int] = {}
    firsts: dict[Node, int] = {}
    for position in cone(nodes, roots):
        node = nodes[position]
        if node.op == "uext" and node.width == nodes[node.args[0]].width:
            names[position], classes[position] = names[node.args[0]], classes[node.args[0]]
            continue
        names[position] = position
        shape = node._replace(args=tuple(map(classes.__getitem__, node.args)))
        first = classes[position] = leaders.get(position, firsts.setdefault(shape, position))
        if first != position and node.args and not node.address:
            pairs = zip(nodes[first].args, node.args, strict=True)
            operands = [(names[ours], names[theirs]) for ours, theirs in pairs]
            lemmas += _lemmas(graph, first, position, operands)
    return lemmas


def across_steps(graph: Graph, results: Sequence[int], nexts: Mapping[int, int]) -> list[int]:
    """The same for each result and its own value in the next step."""
    nodes, lemmas = graph.nodes, list[int]()
    for result in results:
        if all(n in nexts or nodes[n].op not in LEAVES for n in cone(nodes, [result])):
            [later] = graph.copy(nodes, [result], dict(nexts))
            operands = [*zip(nodes[result].args, nodes[later].args, strict=True)]
            lemmas += _lemmas(graph, result, later, operands)
    return lemmas


def _lemmas(
    graph: Graph, first: int, second: int, operands: list[tuple[int, int]]
) -> Iterator[int]:
    def lemma(pairs: Iterable[tuple[int, int]]) -> int:
        premises = [graph.test("eq", *pair) for pair in pairs if pair[0] != pair[1]]
        return graph.implies(graph.all_of(premises), graph.test("eq", first, second))

    nodes = graph.nodes
    if any(nodes[ours].address for ours, _ in operands):
        return
    operands = [(a, a if nodes[a].op == "const" else b) for a, b in operands]
    if nodes[first].op == "ite":
        conditions, if_true, if_false = operands
        for value, branches in ((1, if_true), (0, if_false)):
            yield lemma([conditions, (conditions[0], graph.constant(1, value)), branches])
    elif any(ours != theirs for ours, theirs in operands):
        yield lemma(operands)
