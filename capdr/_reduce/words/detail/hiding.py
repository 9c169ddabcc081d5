"""Builds one version of the abstraction that `abstraction.py` describes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from capdr._reduce.words.rewriter import Rewriter, is_costly
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.model import Node, claims, influence


def is_hideable(node: Node) -> bool:
    return is_costly(node) or (node.op == "state" and node.width >= tuned.LEAST_WIDE_BITS)


class Hiding:
    def __init__(
        self,
        graph: Rewriter,
        exact_bits: Callable[[int], int | None],
        meanings: Mapping[int, int],
    ) -> None:
        self._graph, self._exact_bits = graph, exact_bits
        self.meanings = dict(meanings)
        self._leaves = {(graph.nodes[leaf].op, node): leaf for leaf, node in meanings.items()}
        self.copies: dict[int, int] = {}
        self._watched: dict[int, int] = {}
        """New states, each with the function of the source's states whose value it has."""

    def build(self, model: WordModel, predicates: Sequence[int]) -> WordModel:
        graph, copies = self._graph, self.copies
        model = replace(model, nodes=graph.nodes)
        latches = [self._watch(predicate) for predicate in predicates]
        used = influence(model, [*claims(model), *predicates])
        self._copy(used)
        nexts = {n: copies[model.nexts[n]] for n in used if n in model.nexts and copies[n] == n}
        inits = {state: model.inits[state] for state in nexts if state in model.inits}
        functions = [*self._watched.values()]
        later, first = (
            graph.replaced(functions, model.nexts),
            graph.replaced(functions, model.inits),
        )
        self._copy(influence(model, later))
        for state, next_value, init in zip(self._watched, later, first, strict=True):
            nexts[state] = copies[next_value]
            if graph.value(init) is not None:
                inits[state] = init
        ties = [graph.test("eq", x, copies[n]) for x, n in zip(latches, predicates, strict=True)]
        return replace(
            model,
            inits=inits,
            nexts=nexts,
            bads=[copies[bad] for bad in model.bads],
            constraints=[*(copies[constraint] for constraint in model.constraints), *ties],
        )

    def _copy(self, positions: Sequence[int]) -> None:
        graph, copies = self._graph, self.copies
        for position in positions:
            if position in copies:
                continue
            node = graph.nodes[position]
            args = tuple(map(copies.__getitem__, node.args))
            if (bits := self._exact_bits(position)) is None:
                copies[position] = (
                    position if args == node.args else graph.add(node._replace(args=args))
                )
            elif not bits:
                copies[position] = self._leaf("input", position)
            elif args:
                copies[position] = self._small_result(position, args, bits)
            else:
                copies[position] = self._small_state(position, bits)

    def _small_result(self, position: int, operands: Sequence[int], bits: int) -> int:
        """Exact if all operands but constants are below 2 to the power of `bits`."""
        graph, node = self._graph, self._graph.nodes[position]
        zeros = graph.constant(node.width - bits, 0)
        short = [
            word
            if graph.value(word) is not None
            else graph.concat(zeros, graph.slice(word, 0, bits))
            for word in operands
        ]
        small = graph.all_of(
            [graph.test("eq", *pair) for pair in zip(operands, short, strict=True)]
        )
        return graph.apply(
            "ite", small, graph.apply(node.op, *short), self._leaf("input", position)
        )

    def _small_state(self, state: int, bits: int) -> int:
        """The low bits are exact, and so is whether the others only repeat their sign."""
        graph, others = self._graph, self._graph.nodes[state].width - bits
        low, high = graph.slice(state, 0, bits), graph.slice(state, bits, others)

        def signs(word: int) -> int:
            ones, zeros = graph.constant(others, -1), graph.constant(others, 0)
            return graph.apply("ite", graph.slice(word, bits - 1), ones, zeros)

        small, kept = self._watch(graph.test("eq", high, signs(low))), self._watch(low)
        guess, fill = self._leaf("input", high), signs(kept)
        large = graph.apply("ite", graph.test("eq", guess, fill), graph.apply("not", fill), guess)
        return graph.concat(graph.apply("ite", small, fill, large), kept)

    def _watch(self, function: int) -> int:
        self._watched[state := self._leaf("state", function)] = function
        return state

    def _leaf(self, op: str, meaning: int) -> int:
        if (op, meaning) not in self._leaves:
            leaf = self._leaves[op, meaning] = self._graph.leaf(
                op, self._graph.nodes[meaning].width
            )
            self.meanings[leaf] = meaning
        return self._leaves[op, meaning]
