"""Lets an engine see that two copies of a data path compute the same, without looking into them.

States that are often equal in random runs are paired, as a leader x and a follower y. A new latch
says that x = y, so that one literal stands for the equality of whole words, and y is read as
`ite(latch, x, y)`. A node's image is what it would be with leaders in the place of all followers.
Where two nodes have one image, each becomes `ite(its operands equal their images, image, itself)`.
Equal operands then give equal results by propagation alone. Nothing is lost: the problem has the
same runs as its source.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from capdr._reduce.step import Context, Step
from capdr._reduce.words.answers import WordProof
from capdr._reduce.words.miters.pairing import guess_leaders
from capdr._reduce.words.recast import Recast, trimmed
from capdr._reduce.words.rewriter import ARITHMETIC, Rewriter
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.model import claims, influence


@dataclass(frozen=True)
class Paired(Recast):
    leaders: tuple[tuple[int, int], ...] = ()
    """Each follower, with its leader."""
    doubled: float = 0
    """The share of the arithmetic that has a twin."""

    @property
    def promise(self) -> float:
        return max(tuned.LEAST_PROMISE_OF_TWINS, self.doubled**tuned.EXPONENT_OF_DOUBLING)

    def lift_proof(self, proof: WordProof) -> WordProof:
        return replace(super().lift_proof(proof), twins=[*proof.twins, *self.leaders])


def pair_twins(model: WordModel, context: Context) -> Paired | None:
    widths = Counter(model.nodes[state].width for state in model.nexts)
    if model.justice or not any(n > 1 and w >= tuned.LEAST_WIDE_BITS for w, n in widths.items()):
        return None
    leaders = guess_leaders(model, context)
    if all(model.nodes[follower].width < tuned.LEAST_WIDE_BITS for follower in leaders):
        return None
    paired = _Pairing(model, leaders).finish()
    context.charge(tuned.WORK_PER_BUILT_NODE * len(paired.problem.nodes))
    return paired


PAIR_TWINS = Step("pair-twins", pair_twins, WordModel)


class _Pairing:
    def __init__(self, model: WordModel, leaders: Mapping[int, int]) -> None:
        self._model, self._leaders = model, leaders
        self._graph = graph = Rewriter(model.nodes)
        self._used = influence(model, [*claims(model), *leaders, *leaders.values()])
        self._images = dict(zip(self._used, graph.replaced(self._used, leaders), strict=True))
        self._meanings: dict[int, int] = {}
        self._copies: dict[int, int] = {}
        self._ideal: dict[int, int] = {}
        """A bit that implies that the node equals its image."""

    def finish(self) -> Paired:
        model, graph, copies, images = self._model, self._graph, self._copies, self._images
        sharers = Counter(images.values())
        borders = {
            arg for n in self._used if sharers[images[n]] == 1 for arg in model.nodes[n].args
        }
        borders.update(model.nexts.values())
        for node in self._used:
            op, width = model.nodes[node][:2]
            matters = node in borders or op in ARITHMETIC or width == 1
            self._copy(node, shortcut=matters and sharers[images[node]] > 1)
        inits, nexts = (
            dict(model.inits),
            {s: copies[n] for s, n in model.nexts.items() if s in copies},
        )
        for follower, leader in self._leaders.items():
            latch = self._ideal[follower]
            nexts[latch] = graph.test("eq", nexts[follower], nexts[leader])
            if follower in inits:
                inits[latch] = graph.test("eq", inits[follower], inits[leader])
        problem = replace(
            model,
            nodes=graph.nodes,
            inits=inits,
            nexts=nexts,
            bads=[copies[bad] for bad in model.bads],
            constraints=[copies[constraint] for constraint in model.constraints],
        )
        values = {state: copies[state] for state in self._leaders if state not in inits}
        pairs = tuple(self._leaders.items())
        arithmetic = [sharers[images[n]] > 1 for n in self._used if model.nodes[n].op in ARITHMETIC]
        doubled = sum(arithmetic) / max(1, len(arithmetic))
        return Paired(
            model, trimmed(problem, [*values.values()]), self._meanings, values, (), pairs, doubled
        )

    def _copy(self, position: int, *, shortcut: bool) -> None:
        graph, copies, ideal, images = self._graph, self._copies, self._ideal, self._images
        node = graph.nodes[position]
        if position in self._leaders:
            equal = graph.test("eq", position, images[position])
            self._meanings[latch := graph.leaf("state", 1)] = equal
            ideal[position] = latch
            copies[position] = graph.apply("ite", latch, images[position], position)
        elif images[position] == position:
            ideal[position], copies[position] = graph.constant(1, 1), position
        else:
            if node.op == "ite":
                condition, *branches = node.args
                chosen = graph.apply("ite", images[condition], *map(ideal.__getitem__, branches))
                parts = [ideal[condition], chosen]
            else:
                parts = [
                    self._equals_image(n) if node.op in ARITHMETIC else ideal[n] for n in node.args
                ]
            ideal[position] = graph.all_of(parts)
            own = graph.add(node._replace(args=tuple(map(copies.__getitem__, node.args))))
            copies[position] = (
                graph.apply("ite", ideal[position], images[position], own) if shortcut else own
            )
            # The witness then names the model's own nodes, and no checker has to equate the two.
            news = {own, copies[position]}
            self._meanings |= {new: position for new in news if new >= len(self._model.nodes)}
            if node.width == 1:
                ideal[position] = self._equals_image(position)

    def _equals_image(self, node: int) -> int:
        equal = self._graph.test("eq", self._copies[node], self._images[node])
        return self._graph.apply("or", self._ideal[node], equal)
