"""The shift register of `_reduce/history.py`, in words, where the model's logic stays its own."""

from dataclasses import replace

from capdr._reduce.words.answers import WordProof
from witness.words.graph import Graph
from witness.words.model import LEAVES, WordModel, cone, influence


def one_inductive(model: WordModel, proof: WordProof) -> WordProof:
    if not proof.induction:
        return proof
    graph, inits, nexts = Graph(proof.nodes), dict(proof.inits), dict(proof.nexts)
    nodes, false = graph.nodes, graph.constant(1, 0)
    good = graph.all_of([*proof.claims, *(graph.apply("not", bad) for bad in model.bads)])
    met = graph.all_of([good, *model.constraints])
    linked = {**model.nexts, **nexts}
    if proof.linked is not None:
        linked = {state: linked[state] for state in cone(nodes, proof.linked) if state in linked}
    used = influence(WordModel(nodes=nodes, nexts=linked), [met, *proof.initial])
    leaves = [n for n in used if nodes[n].op in LEAVES]
    linked = {leaf: linked[leaf] for leaf in leaves if leaf in linked}
    parts, newer, newer_filled = [good], {leaf: leaf for leaf in leaves}, graph.constant(1, 1)
    for _ in range(proof.induction - 1):
        older = {leaf: graph.leaf("state", *nodes[leaf].sort) for leaf in leaves}
        nexts |= {older[leaf]: newer[leaf] for leaf in leaves}
        filled = graph.leaf("state", 1)
        inits[filled], nexts[filled] = false, newer_filled
        was_met, *values = graph.copy(nodes, [met, *linked.values()], older)
        links = [graph.test("eq", newer[n], x) for n, x in zip(linked, values, strict=True)]
        parts += [graph.implies(filled, each) for each in (newer_filled, was_met, *links)]
        oldest = graph.apply("and", newer_filled, graph.apply("not", filled))
        parts += [graph.implies(oldest, each) for each in graph.copy(nodes, proof.initial, newer)]
        newer, newer_filled = older, filled
    return replace(
        proof,
        nodes=nodes,
        claims=parts,
        inits=inits,
        nexts=nexts,
        induction=0,
        initial=(),
        linked=None,
    )
