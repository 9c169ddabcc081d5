"""Spells out an invariant about all addresses if they are few, so that Cerbtora can read it."""

from dataclasses import replace
from itertools import product

from capdr._reduce.words.answers import WordProof
from capdr._reduce.words.rewriting import Btor2Graph
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.model import cone, influence


def with_fewest_quantifiers(proof: WordProof) -> WordProof:
    """Without those that the claims do not read, and without any if the instances are few."""
    own = WordModel(nodes=proof.nodes, inits=proof.inits, nexts=proof.nexts)
    used = set(influence(own, proof.claims))
    quantified = {state: instance for state, instance in proof.quantified.items() if state in used}
    others = [state for state in proof.nexts if state in used and state not in quantified]
    bits = [proof.nodes[state].width for state in quantified]
    read = cone(proof.nodes, proof.claims) if quantified else []
    changing = set(quantified)
    for position in read:
        if not changing.isdisjoint(proof.nodes[position].args):
            changing.add(position)
    if (
        not quantified
        or sum(bits) > tuned.MOST_SPELT_OUT_ADDRESS_BITS
        or len(changing) << sum(bits) > tuned.MOST_SPELT_OUT_NODES
        or not quantified.keys().isdisjoint(influence(own, others))
    ):
        return replace(proof, quantified=quantified)
    graph, claims = Btor2Graph(proof.nodes), []
    fixed = {position: position for position in read if position not in changing}
    for values in product(*(range(1 << width) for width in bits)):
        constants = dict(zip(quantified, map(graph.constant, bits, values), strict=True))
        claims += graph.copy(proof.nodes, proof.claims, fixed | constants)
    return replace(proof, nodes=graph.nodes, claims=claims, quantified={})
