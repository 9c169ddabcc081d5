"""Takes the arrays out of a model: small ones become cells, and reads of others return anything.

A run that relies on an impossible read makes the next version track a cell, keep a whole array, or
guess the address that will matter. `tracking.py` chooses.
"""

from dataclasses import dataclass, replace

from capdr._reduce.step import Context, Reduced, Refinement, Step
from capdr._reduce.words.answers import WordCounterexample, WordProof
from capdr._reduce.words.flatten import Flat, flatten
from capdr._reduce.words.history import one_inductive
from capdr._reduce.words.precision import Precision, small_sorts, usual
from capdr._reduce.words.prophecy import foretold
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.graph import Graph
from witness.words.memory import Frame, Memory, Value
from witness.words.model import Node


@dataclass(frozen=True)
class Flattened(Reduced):
    source: WordModel
    problem: WordModel
    precision: Precision
    flat: Flat

    def lift_trace(
        self, run: WordCounterexample, context: Context
    ) -> WordCounterexample | Refinement:
        if self.flat.array_sorts <= self.precision.whole:
            frames = [*map(self._with_arrays, run.trace.frames)]
            return replace(run, trace=replace(run.trace, frames=frames))
        from capdr._reduce.words.examination import examine  # This loads Bitwuzla.

        outcome = examine(self.source, self.precision, self.flat, run, context)
        if isinstance(outcome, Precision):
            context.charge(tuned.WORK_PER_BUILT_NODE * len(self.problem.nodes))
            return Refinement(_flattened(self.source, outcome))
        return outcome

    def lift_proof(self, proof: WordProof) -> WordProof:
        """Each new leaf becomes another name for its meaning."""
        flat, nodes = self.flat, list(proof.nodes)
        model, guesses = foretold(self.source, self.precision.prophecies)
        for leaf, meaning in flat.meanings.items():
            nodes[leaf] = Node("uext", nodes[leaf].width, (meaning,))
        own = [] if flat.first is None else [flat.first]
        proof = replace(
            proof,
            nodes=nodes,
            claims=[*proof.claims, *flat.ties],
            inits={**proof.inits, **{state: flat.model.inits[state] for state in own}},
            nexts={**proof.nexts, **{state: flat.model.nexts[state] for state in own}},
        )
        if proof.induction:
            # BTOR2 has no term for an array of equal words, so only tracked cells can say that.
            graph, initial = Graph(nodes), [*proof.initial]
            for state, init in model.inits.items():
                sort = nodes[state].sort
                if (
                    nodes[state].address
                    and nodes[init].sort == sort
                    and sort not in self.precision.whole
                ):
                    initial.append(graph.test("eq", state, init))
            proof = replace(proof, initial=initial, nodes=graph.nodes)
        if not guesses:
            return proof
        proof = one_inductive(model, proof)
        nexts = {n: value for n, value in model.nexts.items() if n not in self.source.nexts}
        return replace(
            proof, nexts={**proof.nexts, **nexts}, quantified={**proof.quantified, **guesses}
        )

    def _with_arrays(self, frame: Frame) -> Frame:
        nodes, meanings = self.problem.nodes, self.flat.meanings
        values: dict[int, Value] = {}
        cells: dict[int, dict[int, int]] = {}
        for leaf, word in frame.items():
            if leaf in meanings and isinstance(word, int):
                array, address = nodes[meanings[leaf]].args
                cells.setdefault(array, {})[nodes[address].value] = word
            elif leaf < len(self.source.nodes):
                values[leaf] = word
        return values | {n: Memory(nodes[n].address, each) for n, each in cells.items()}


def _flattened(model: WordModel, precision: Precision) -> Flattened:
    flat = flatten(foretold(model, precision.prophecies)[0], precision)
    return Flattened(model, flat.model, precision, flat)


def flatten_as_usual(model: WordModel, context: Context) -> Flattened | None:
    nodes = model.nodes
    if (
        any(nodes[leaf].address for leaf in (*model.inputs, *model.states))
        or any(state not in model.nexts for state in model.states)
        or any(nodes[init].op != "const" for init in model.inits.values())
    ):
        return _flattened(model, usual(model))
    return None


def flatten_lazily(model: WordModel, context: Context) -> Flattened | None:
    """Starts with no cell of any array. Where that is usual, the usual step serves."""
    return _flattened(model, Precision()) if usual(model).whole else None


def flatten_sparsely(model: WordModel, context: Context) -> Flattened | None:
    """Also puts off a state for each cell, of which an abstraction of words would make little."""
    return _flattened(model, Precision(sparse=True)) if small_sorts(model) else None


FLATTEN = Step("flatten", flatten_as_usual, WordModel, routine=True)
FLATTEN_LAZILY = Step("flatten-lazily", flatten_lazily, WordModel, routine=True)
FLATTEN_SPARSELY = Step("flatten-sparsely", flatten_sparsely, WordModel)
