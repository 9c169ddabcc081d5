"""Finds the states whose history a proof by word-level k-induction needs."""

from collections.abc import Sequence
from dataclasses import replace

from capdr._reduce.step import Context
from capdr._reduce.words.unrolling import WordUnrolling
from capdr._system.work import GaveUpError
from witness import WordModel
from witness.words.graph import Graph


def relevant_states(model: WordModel, depth: int, context: Context) -> Sequence[int] | None:
    """The proof holds even if all others take any value in any step. None if the work runs out."""
    graph, switches, nexts = Graph(model.nodes), {}, dict[int, int]()
    for state, value in model.nexts.items():
        switch = switches[state] = graph.leaf("state", 1)
        anything = graph.leaf("input", *model.nodes[state].sort)
        nexts |= {switch: switch, state: graph.apply("ite", switch, value, anything)}
    switched, needed = replace(model, nodes=graph.nodes, nexts=nexts), set()
    try:
        for inits, steps in (({}, range(depth, depth + 1)), (model.inits, range(depth))):
            run = WordUnrolling(replace(switched, inits=inits), context, cores=True)
            states = {run.holds(0, switch): state for state, switch in switches.items()}
            for step in range(steps.stop):
                run.constrain(step)
                if step in steps:
                    run.ask([*states, run.any_bad(step)])
                    needed |= {states[term] for term in run.core() if term in states}
                run.require([run.negated(run.any_bad(step))])
    except GaveUpError:
        return None
    return sorted(needed)
