"""Hides wide states, multipliers and dividers, and reveals those that a proof needs.

A hidden node may take any value, unless it is small: a few of its bits can stay exact. Predicates
over hidden states become latches, as in the implicit abstraction of Cimatti et al. (TACAS 2014), so
that any engine on bits reasons about them. A false run shows which nodes had impossible values.
Those get predicates, more exact bits, or all of them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from capdr._reduce.step import Context, Refinement, Step
from capdr._reduce.words.answers import WordCounterexample
from capdr._reduce.words.detail.blame import Blame, TwoRuns
from capdr._reduce.words.detail.hiding import Hiding, is_hideable
from capdr._reduce.words.detail.predicates import first_predicates, pulled_back
from capdr._reduce.words.recast import Recast, decided, trimmed
from capdr._reduce.words.rewriter import Rewriter
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.model import Node, claims, influence


@dataclass(frozen=True)
class Detail:
    """How much the engine sees."""

    levels: Sequence[int]
    """The numbers of exact bits that a hidden node goes through. After the last, it is revealed."""
    shows_scaling: bool = True
    """Whether products with a constant are exact from the start."""
    raised: Mapping[int, int] = field(default_factory=dict)
    """The position in `levels` of the nodes that are past the first."""
    predicates: Sequence[int] = ()
    rounds_of_predicates: int = 0
    """How many more refinements may add some."""

    def exact_bits(self, nodes: Sequence[Node], position: int) -> int | None:
        """None if it is not hidden."""
        node, level = nodes[position], self.raised.get(position, 0)
        if self.shows_scaling and node.op == "mul" and nodes[node.args[1]].op == "const":
            return None
        if not is_hideable(node) or level == len(self.levels):
            return None
        return self.levels[level] if 2 * self.levels[level] <= node.width else None


@dataclass(frozen=True, kw_only=True)
class Abstracted(Recast):
    detail: Detail
    whole: WordModel
    """The problem, with what its claims do not read."""
    copies: Mapping[int, int]
    """For each node of the source, its counterpart there."""

    def lift_trace(
        self, run: WordCounterexample, context: Context
    ) -> WordCounterexample | Refinement:
        runs = TwoRuns(self.source, self.whole, self.copies, run.trace, context)
        if not (blame := runs.blame(max(self.detail.levels))).culprits:
            return decided(self.source, run, runs.frames)
        graph, detail = Rewriter(self.whole.nodes), self.detail
        news = []
        if detail.rounds_of_predicates:
            news = pulled_back(graph, self.source, runs, blame.tests, known=detail.predicates)
        if news:
            rounds = detail.rounds_of_predicates - 1
            detail = replace(
                detail, predicates=[*detail.predicates, *news], rounds_of_predicates=rounds
            )
        else:
            detail = replace(detail, raised={**detail.raised, **self._raised(blame)})
        return Refinement(_abstracted(self.source, graph, detail, self.meanings, context))

    def _raised(self, blame: Blame) -> dict[int, int]:
        levels, raised = self.detail.levels, self.detail.raised
        return {
            node: max(raised.get(node, 0) + 1, sum(bits < needed for bits in levels))
            for node, needed in blame.culprits.items()
        }


def abstract(detail: Detail, model: WordModel, context: Context) -> Abstracted | None:
    used = influence(model, claims(model))
    if model.justice or all(detail.exact_bits(model.nodes, node) is None for node in used):
        return None
    graph = Rewriter(model.nodes)
    if detail.rounds_of_predicates:
        detail = replace(detail, predicates=first_predicates(graph, model))
    return _abstracted(model, graph, detail, {}, context)


def _abstract_followers(model: WordModel, context: Context) -> Abstracted | None:
    """Of the states, it hides only the followers of twins. Most of the others would come back."""
    nodes = model.nodes
    choices = (nodes[n].args for n in influence(model, claims(model)) if nodes[n].op == "ite")
    followers = {args[2] for args in choices if all(arg in model.nexts for arg in args)}
    shown = dict.fromkeys(model.nexts.keys() - followers, 1)
    return abstract(Detail((0,), shows_scaling=False, raised=shown), model, context)


ABSTRACT = Step("abstract", _abstract_followers, WordModel, routine=True)
NARROW = Step("narrow", partial(abstract, Detail(tuned.BITS_OF_SMALL_VALUES)), WordModel)
_BY_PREDICATES = Detail((0,), rounds_of_predicates=tuned.ROUNDS_OF_PREDICATES)
PREDICATES = Step("predicates", partial(abstract, _BY_PREDICATES), WordModel)


def _abstracted(
    model: WordModel, graph: Rewriter, detail: Detail, earlier: Mapping[int, int], context: Context
) -> Abstracted:
    """Leaves keep their numbers from the earlier version, and so latches keep their lemmas."""
    hiding = Hiding(graph, partial(detail.exact_bits, graph.nodes), earlier)
    whole = hiding.build(model, detail.predicates)
    context.charge(tuned.WORK_PER_BUILT_NODE * len(hiding.copies))
    problem = trimmed(whole)
    return Abstracted(
        model, problem, hiding.meanings, detail=detail, whole=whole, copies=hiding.copies
    )
