"""Writes a BTOR2 witness: the model's own words, and an invariant over them."""

from dataclasses import replace
from itertools import chain

from capdr._reduce.words.answers import WordProof
from capdr._reduce.words.history import one_inductive
from witness import WordModel
from witness.words.graph import Graph
from witness.words.model import LEAVES, claims, cone, influence
from witness.words.writer import format_words


def word_witness(model: WordModel, proof: WordProof) -> bytes:
    proof = one_inductive(model, proof)
    graph = Graph(proof.nodes)
    symbols = {("n", spare): f"<{n}" for n, (_, spare) in enumerate(proof.interventions)}
    for number, node in model.ids.items():
        if graph.nodes[node].op in LEAVES:
            symbols["n", node] = f"={number}"
    witness = WordModel(
        bads=[graph.apply("not", graph.all_of(proof.claims))],
        constraints=model.constraints,
        fairness=proof.fairness,
        justice=proof.justice,
        outputs=[now for now, _ in proof.interventions],
        nodes=graph.nodes,
        inits={**model.inits, **proof.inits},
        symbols=symbols,
    )
    return format_words(_trimmed(model, witness, {**model.nexts, **proof.nexts}))


def _trimmed(model: WordModel, witness: WordModel, all_nexts: dict[int, int]) -> WordModel:
    """Only the states that a claim reads, directly or through initial values, need values."""
    nodes = witness.nodes
    read = influence(witness, chain(claims(witness), witness.outputs))
    inits, nexts = ({n: of[n] for n in read if n in of} for of in (witness.inits, all_nexts))
    # Where no symbol maps a signal, all map by position.
    anchor = [*model.inputs, *model.states][:1]
    used = cone(nodes, chain(read, nexts.values(), anchor))
    inputs, states = ([n for n in used if nodes[n].op == op] for op in LEAVES)
    return replace(witness, inputs=inputs, states=states, inits=inits, nexts=nexts)
