"""The way back for the steps from words to words.

Such a step only adds nodes, so its problem and its source share their numbers. The problem must
follow every run of the source if each new leaf takes the value of its meaning. Then a proof of the
problem is one of the source, with meanings in the place of those leaves.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from capdr._reduce.step import Context, Reduced, Refinement
from capdr._reduce.words.answers import WordCounterexample, WordProof
from capdr._reduce.words.history import one_inductive
from capdr._reduce.words.rewriting import Btor2Graph
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.evaluation import simulate
from witness.words.memory import Frame, Value
from witness.words.model import LEAVES, Node, claims, influence


@dataclass(frozen=True)
class Recast(Reduced):
    source: WordModel
    problem: WordModel
    meanings: Mapping[int, int] = field(default_factory=dict)
    """Earlier nodes that new ones stand for. A new state without one stays in the witness."""
    values: Mapping[int, int] = field(default_factory=dict)
    """For leaves of the source, the nodes that have their values in a run of the problem."""
    facts: Sequence[int] = ()
    """What the invariant needs besides, in the source."""

    def lift_trace(
        self, run: WordCounterexample, context: Context
    ) -> WordCounterexample | Refinement:
        frames, old = run.trace.frames, len(self.source.nodes)
        rows = run_values(self.problem, frames, [*self.values.values()], context)
        lifted = [
            {n: x for n, x in frame.items() if n < old} | dict(zip(self.values, row, strict=True))
            for frame, row in zip(frames, rows, strict=True)
        ]
        return decided(self.source, run, lifted)

    def lift_proof(self, proof: WordProof) -> WordProof:
        problem, old = self.problem, len(self.source.nodes)
        proof = one_inductive(problem, proof)
        nodes = list(proof.nodes)
        for leaf, meaning in self.meanings.items():
            nodes[leaf] = Node("uext", nodes[leaf].width, (meaning,), 0, nodes[leaf].address)
        own = {state for state in problem.nexts if state >= old and state not in self.meanings}
        return replace(
            proof,
            nodes=nodes,
            claims=[*proof.claims, *self.facts],
            inits={**proof.inits, **{n: x for n, x in problem.inits.items() if n in own}},
            nexts={**proof.nexts, **{n: x for n, x in problem.nexts.items() if n in own}},
        )


def decided(
    model: WordModel, run: WordCounterexample, frames: Sequence[Frame]
) -> WordCounterexample:
    """The run with other frames, in which every bit may matter."""
    masks = {leaf: (1 << model.nodes[leaf].width) - 1 for leaf in (*model.inputs, *model.states)}
    return WordCounterexample(replace(run.trace, frames=frames), decisive=masks)


def trimmed(model: WordModel, kept: Sequence[int] = ()) -> WordModel:
    """It lists the leaves that bear on a verdict or on the kept nodes, and no others."""
    used = influence(model, [*claims(model), *kept])
    inputs, states = ([n for n in used if model.nodes[n].op == op] for op in LEAVES)
    inits, nexts = ({n: of[n] for n in states if n in of} for of in (model.inits, model.nexts))
    return replace(model, inputs=inputs, states=states, inits=inits, nexts=nexts)


def run_values(
    model: WordModel, frames: Sequence[Frame], watched: Sequence[int], context: Context
) -> Iterator[list[Value]]:
    """Simulates a rewritten model, whose writes have masks."""
    used = influence(model, watched)
    context.charge(tuned.WORK_PER_SIMULATED_NODE * len(used) * len(frames))
    if not any(model.nodes[node].op == "write" for node in used):
        return simulate(model, frames, watched)
    graph, copies = Btor2Graph(model.nodes), {n: n for n in used if model.nodes[n].op in LEAVES}
    graph.copy(model.nodes, used, copies)
    inits, nexts = (
        {n: copies[of[n]] for n in used if n in of} for of in (model.inits, model.nexts)
    )
    plain = WordModel(nodes=graph.nodes, inits=inits, nexts=nexts)
    return simulate(plain, frames, [copies[node] for node in watched])
