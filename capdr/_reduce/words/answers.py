"""What travels back through the steps on words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from witness.words.graph import Graph
from witness.words.model import LEAVES, Node, cone
from witness.words.trace import WordTrace


@dataclass(frozen=True)
class WordCounterexample:
    trace: WordTrace
    loop: int | None = None
    """The step to which the last one leads back, if a justice property fails."""
    decisive: Mapping[int, int] = field(default_factory=dict)
    """For each leaf, a mask of the bits that an engine on bits has chosen."""


@dataclass(frozen=True)
class WordProof:
    """A `Proof` in nodes instead of gates."""

    nodes: Sequence[Node]
    """The problem's, and then further ones, among which may be inputs and states."""
    claims: Sequence[int]
    """The bits that are all true in the invariant."""
    inits: Mapping[int, int] = field(default_factory=dict)
    nexts: Mapping[int, int] = field(default_factory=dict)
    """Both are of the further states."""
    induction: int = 0
    """If not 0, the claims need the property beside them, and that many good steps in a row."""
    initial: Sequence[int] = ()
    """The bits of the first step that such a proof rests on."""
    linked: Sequence[int] | None = None
    """If they are known, it rests only on the next values of the states that these read."""
    twins: Sequence[tuple[int, int]] = ()
    """Pairs of states whose equality the proof carries through two copies of the same logic."""
    remembered: Sequence[int] = ()
    """Nodes of which it uses that equal operands give equal results in consecutive steps."""
    quantified: Mapping[int, int] = field(default_factory=dict)
    """Further states for whose every value the claims hold, each with the one that safety needs."""
    fairness: Sequence[int] = ()
    justice: Sequence[Sequence[int]] = ()
    interventions: Sequence[tuple[int, int]] = ()


def carry(proof: WordProof, graph: Graph, origins: Mapping[int, int]) -> WordProof:
    """Builds the proof in the graph of a source, where each leaf of the problem has its origin."""
    nodes, copies = proof.nodes, dict(origins)
    roots = [*proof.claims, *proof.initial, *proof.fairness, *chain(*proof.justice)]
    roots += chain(*proof.inits.items(), *proof.nexts.items(), *proof.interventions)
    roots += chain(proof.linked or (), proof.remembered, *proof.twins, *proof.quantified.items())
    for position in cone(nodes, roots, origins):
        if (node := nodes[position]).op in LEAVES:
            copies[position] = graph.leaf(node.op, *node.sort)
    graph.copy(nodes, roots, copies)
    copy = copies.__getitem__
    return replace(
        proof,
        nodes=graph.nodes,
        claims=[*map(copy, proof.claims)],
        inits={copy(state): copy(value) for state, value in proof.inits.items()},
        nexts={copy(state): copy(value) for state, value in proof.nexts.items()},
        initial=[*map(copy, proof.initial)],
        linked=None if proof.linked is None else [*map(copy, proof.linked)],
        twins=[(copy(follower), copy(leader)) for follower, leader in proof.twins],
        remembered=[*map(copy, proof.remembered)],
        quantified={copy(state): copy(value) for state, value in proof.quantified.items()},
        fairness=[*map(copy, proof.fairness)],
        justice=[[*map(copy, group)] for group in proof.justice],
        interventions=[(copy(now), copy(spare)) for now, spare in proof.interventions],
    )
