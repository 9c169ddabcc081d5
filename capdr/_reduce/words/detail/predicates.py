"""Chooses the predicates of an abstraction: first from the model's text, then from false runs."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from capdr._reduce.words.detail.blame import TwoRuns
from capdr._reduce.words.detail.hiding import is_hideable
from capdr._reduce.words.rewriter import Rewriter
from capdr._tuning import words as tuned
from witness import WordModel
from witness.order import dependency_order
from witness.words.model import claims, cone, influence, state_functions


def first_predicates(graph: Rewriter, model: WordModel) -> list[int]:
    """The model's own tests of wide states, their initial values, and comparisons among them."""
    nodes, used = model.nodes, influence(model, claims(model))
    tests = [n for n in state_functions(model, used) if nodes[n].op in ("eq", "ult")]
    found = [test for test in tests if _is_predicate(graph, test)]
    by_width = defaultdict(list)
    for state in (n for n in used if n in model.nexts and is_hideable(nodes[n])):
        by_width[nodes[state].width].append(state)
        if state in model.inits:
            found.append(graph.test("eq", state, model.inits[state]))
    for width, states in by_width.items():
        sign = graph.constant(width, 1 << width - 1)
        for pair in combinations(states, 2) if len(states) <= tuned.MOST_COMPARED_STATES else ():
            found.append(graph.test("eq", *pair))
            # An arbitrary constant, such as a quantified address, is often compared with a counter.
            if any(model.nexts[state] == state for state in pair):
                found.append(graph.test("ult", *pair))
                found.append(graph.test("ult", *(graph.apply("xor", x, sign) for x in pair)))
    return [*dict.fromkeys(found)][: tuned.MOST_FIRST_PREDICATES]


def pulled_back(
    graph: Rewriter,
    model: WordModel,
    runs: TwoRuns,
    tests: Sequence[tuple[int, int]],
    known: Sequence[int],
) -> list[int]:
    """What the tests say about the states of their own step and of earlier ones, along the run."""
    news, seen = dict[int, None](), set(known)
    for last, test in sorted(tests, reverse=True):
        [predicate] = _along(graph, runs, last, [test])
        for step in reversed(range(last + 1)):
            if graph.nodes[predicate].op == "not":
                [predicate] = graph.nodes[predicate].args
            if not _is_predicate(graph, predicate):
                break
            if predicate not in seen:
                news[predicate] = None
            if step:
                states = [n for n in cone(graph.nodes, [predicate]) if n in model.nexts]
                values = _along(graph, runs, step - 1, [model.nexts[state] for state in states])
                [predicate] = graph.replaced([predicate], dict(zip(states, values, strict=True)))
    return [*news][: tuned.MOST_NEW_PREDICATES]


def _is_predicate(graph: Rewriter, bit: int) -> bool:
    nodes = [graph.nodes[node] for node in cone(graph.nodes, [bit])]
    return (
        len(nodes) <= tuned.MOST_NODES_OF_A_PREDICATE
        and all(node.op != "input" for node in nodes)
        and any(node.op == "state" and is_hideable(node) for node in nodes)
    )


def _along(graph: Rewriter, runs: TwoRuns, step: int, roots: Sequence[int]) -> list[int]:
    """The roots, with each `ite` replaced by the branch that the run takes in this step."""
    nodes, copies = graph.nodes, dict[int, int]()

    def needs(position: int) -> Sequence[int]:
        op, _, args, _, _ = nodes[position]
        return [args[2 - runs.value(step, args[0])]] if op == "ite" else args

    for position in dependency_order(roots, needs):
        args = tuple(map(copies.__getitem__, needs(position)))
        node = nodes[position]
        copies[position] = args[0] if node.op == "ite" else graph.add(node._replace(args=args))
    return [copies[root] for root in roots]
