"""The first step for any word-level model, which spells it with the rewriter's few operators."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from capdr._reduce.step import Context, Reduced, Step
from capdr._reduce.words.answers import WordCounterexample, WordProof, carry
from capdr._reduce.words.lowering import rewrite
from witness import WordModel
from witness.words.graph import Graph
from witness.words.model import Node


@dataclass(frozen=True)
class Rewritten(Reduced):
    source: WordModel
    problem: WordModel
    origins: Mapping[int, int]
    """A proof names these nodes of the source, so that no checker has to equate two multipliers."""

    def lift_trace(self, run: WordCounterexample, context: Context) -> WordCounterexample:
        leaves = [*self.source.inputs, *self.source.states]
        frames = [{leaves[n]: value for n, value in frame.items()} for frame in run.trace.frames]
        return WordCounterexample(replace(run.trace, frames=frames), run.loop)

    def lift_proof(self, proof: WordProof) -> WordProof:
        return carry(proof, Btor2Graph(self.source.nodes), self.origins)


class Btor2Graph(Graph):
    def add(self, node: Node) -> int:
        """BTOR2's `write` has no mask, and an extension by nothing is only another name."""
        if node.op == "uext" and node.width == self.nodes[node.args[0]].width:
            return node.args[0]
        if node.op == "write" and len(node.args) > 3:
            array, address, word, mask = node.args
            if self.nodes[mask] != Node("const", node.width, (), (1 << node.width) - 1):
                kept = self.apply("and", self.read(array, address), self.apply("not", mask))
                word = self.apply("or", kept, self.apply("and", word, mask))
            node = node._replace(args=(array, address, word))
        return super().add(node)


REWRITE = Step(
    "rewrite", lambda model, _: Rewritten(model, *rewrite(model)), WordModel, routine=True
)
