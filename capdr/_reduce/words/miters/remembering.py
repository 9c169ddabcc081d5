"""Carries "equal operands give equal results" from one step to the next.

For each wide multiplier or divider that reads only states, a new state keeps its last result, and a
latch says that its operands have not changed since. Where that latch is true, the kept result is
used. An engine can then prove that a register which holds a product still has the right one,
although the multiplier is abstracted.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from capdr._reduce.step import Context, Step
from capdr._reduce.words.answers import WordProof
from capdr._reduce.words.recast import Recast, trimmed
from capdr._reduce.words.rewriter import Rewriter, is_costly
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.model import claims, influence, state_functions


@dataclass(frozen=True)
class Remembering(Recast):
    results: Sequence[int] = ()

    def lift_proof(self, proof: WordProof) -> WordProof:
        return replace(super().lift_proof(proof), remembered=[*proof.remembered, *self.results])


def remember_results(model: WordModel, context: Context) -> Remembering | None:
    nodes, used = model.nodes, influence(model, claims(model))
    costly = [
        node
        for node in state_functions(model, used)
        if is_costly(nodes[node]) and all(nodes[arg].op != "const" for arg in nodes[node].args)
    ]
    if model.justice or not 0 < len(costly) <= tuned.MOST_REMEMBERED_RESULTS:
        return None
    graph, inits, nexts, facts = Rewriter(nodes), dict(model.inits), {}, []
    copies: dict[int, int] = {}
    steady, meanings = {}, {}
    for position in used:
        node = nodes[position]
        own = graph.add(node._replace(args=tuple(map(copies.__getitem__, node.args))))
        if position in costly:
            steady[position], kept = graph.leaf("state", 1), graph.leaf("state", node.width)
            facts.append(graph.implies(steady[position], graph.test("eq", kept, position)))
            own = nexts[kept] = graph.apply("ite", steady[position], kept, own)
            meanings[own] = position
            inits |= {steady[position]: graph.constant(1, 0), kept: graph.constant(node.width, 0)}
        copies[position] = own
    nexts |= {state: copies[value] for state, value in model.nexts.items() if state in copies}
    for position, latch in steady.items():
        operands = [copies[arg] for arg in nodes[position].args]
        pairs = zip(operands, graph.replaced(nodes[position].args, nexts), strict=True)
        nexts[latch] = graph.all_of([graph.test("eq", *pair) for pair in pairs])
    problem = replace(
        model,
        nodes=graph.nodes,
        inits=inits,
        nexts=nexts,
        bads=[copies[bad] for bad in model.bads],
        constraints=[copies[constraint] for constraint in model.constraints],
    )
    context.charge(tuned.WORK_PER_BUILT_NODE * len(used))
    return Remembering(model, trimmed(problem, facts), meanings, facts=facts, results=costly)


REMEMBER = Step("remember", remember_results, WordModel)
