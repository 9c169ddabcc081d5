"""Writes a BTOR2 witness: the model's own words, and an invariant over them."""

from dataclasses import replace
from itertools import chain

from capdr._certify.words.congruences import across_steps, congruences
from capdr._certify.words.instances import with_fewest_quantifiers
from capdr._reduce.words.answers import WordProof
from capdr._reduce.words.history import one_inductive
from witness import WordModel
from witness.words.graph import Graph
from witness.words.model import LEAVES, claims, cone, influence
from witness.words.quantified import HEADER, SYMBOL
from witness.words.writer import format_words


def word_witness(model: WordModel, proof: WordProof) -> bytes:
    proof = with_fewest_quantifiers(one_inductive(model, proof))
    graph = Graph(proof.nodes)
    symbols = {("n", spare): f"<{n}" for n, (_, spare) in enumerate(proof.interventions)}
    symbols |= {("n", state): f"{SYMBOL}{n}" for n, state in enumerate(proof.quantified)}
    for number, node in model.ids.items():
        if graph.nodes[node].op in LEAVES:
            symbols["n", node] = f"={number}"
    witness = WordModel(
        bads=[graph.apply("not", graph.all_of(proof.claims))],
        constraints=model.constraints,
        fairness=proof.fairness,
        justice=proof.justice,
        outputs=[*(now for now, _ in proof.interventions), *proof.quantified.values()],
        nodes=graph.nodes,
        inits={**model.inits, **proof.inits},
        symbols=symbols,
    )
    witness = _trimmed(model, witness, {**model.nexts, **proof.nexts})
    if proof.twins or proof.remembered:
        roots = [*witness.nexts.values(), *model.bads]
        lemmas = congruences(graph, roots, dict(proof.twins))
        lemmas += across_steps(graph, proof.remembered, witness.nexts)
        leaves = [n for n in cone(graph.nodes, lemmas) if graph.nodes[n].op in LEAVES]
        inputs, states = ([n for n in leaves if graph.nodes[n].op == op] for op in LEAVES)
        witness = replace(
            witness,
            constraints=[*witness.constraints, *lemmas],
            inputs=sorted({*witness.inputs, *inputs}),
            states=sorted({*witness.states, *states}),
        )
    return HEADER * bool(proof.quantified) + format_words(witness)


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
