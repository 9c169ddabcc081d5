"""Plays an abstraction's run on the real model too, and follows their differences to the source."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from capdr._reduce.step import Context
from capdr._reduce.words.recast import run_values
from capdr._reduce.words.rewriter import fold, is_costly
from capdr._system.work import GaveUpError
from witness import WordModel
from witness.words.memory import Frame
from witness.words.model import LEAVES, Node, claims, influence
from witness.words.trace import WordTrace


class Blame(NamedTuple):
    culprits: Mapping[int, int]
    """The nodes that had an impossible value, each with the exact bits that would rule it out."""
    tests: Sequence[tuple[int, int]]
    """The steps and bits, computed from words, through which that reached a claim."""


class TwoRuns:
    def __init__(
        self,
        real: WordModel,
        abstract: WordModel,
        copies: Mapping[int, int],
        trace: WordTrace,
        context: Context,
    ) -> None:
        self._model, self._bad, self._context = real, real.bads[trace.properties[0]], context
        self._used = used = influence(real, claims(real))
        self._places = {node: place for place, node in enumerate(used)}
        rows = run_values(abstract, trace.frames, [copies[node] for node in used], context)
        self._abstract = cast(list[list[int]], [*rows])
        self._hidden = [
            node
            for node in used
            if is_costly(real.nodes[node]) and abstract.nodes[copies[node]].op in ("input", "ite")
        ]
        leaves = [node for node in used if real.nodes[node].op in LEAVES]
        self.frames: list[Frame] = [
            {leaf: self.value(step, leaf) for leaf in leaves} for step in range(len(trace.frames))
        ]

    def value(self, step: int, node: int) -> int:
        """In the abstraction's run."""
        return self._abstract[step][self._places[node]]

    def blame(self, few_bits: int) -> Blame:
        """There is no culprit if the real model fails too. Those that need few bits come first."""
        if not self.value(len(self.frames) - 1, self._bad):
            raise GaveUpError("gave a run that does not fail")
        blame = self._compare(self._model, self.frames, few_bits)
        if not blame.culprits:
            return blame
        # Operators cost most. They may stay hidden if their values do no harm among true states.
        nodes = list(self._model.nodes)
        for node in self._hidden:
            nodes[node] = Node("input", nodes[node].width, (), node)
        frames = [
            {**frame, **{node: self.value(step, node) for node in self._hidden}}
            for step, frame in enumerate(self.frames)
        ]
        of_states = (
            self._compare(replace(self._model, nodes=nodes), frames, few_bits)
            if self._hidden
            else blame
        )
        for each in (of_states, blame):
            if cheap := {node: bits for node, bits in each.culprits.items() if bits <= few_bits}:
                return each._replace(culprits=cheap)
        return of_states if of_states.culprits else blame

    def _compare(self, model: WordModel, frames: Sequence[Frame], few_bits: int) -> Blame:
        rows, steps = [*run_values(model, frames, self._used, self._context)], range(len(frames))

        def differs(step: int, node: int) -> bool:
            return self.value(step, node) != rows[step][self._places[node]]

        stack = [(steps[-1], self._bad), *((n, bit) for n in steps for bit in model.constraints)]
        seen, culprits, tests = set(), dict[int, int](), []
        while stack:
            step, position = place = stack.pop()
            if place in seen or not differs(step, position):
                continue
            seen.add(place)
            node = model.nodes[position]
            if node.width == 1 and node.args and model.nodes[node.args[0]].width > 1:
                tests.append(place)
            needed = self._impossible(step, position)
            causes = [(step, arg) for arg in node.args]
            if node.op == "state" and step:
                causes = [(step - 1, model.nexts[position])]
            # A large value that is itself wrong is no reason to give up on small ones.
            if needed and not (0 < few_bits < needed and any(differs(*each) for each in causes)):
                culprits[position] = max(needed, culprits.get(position, 0))
            elif node.op != "ite":
                stack += causes
            elif differs(step, condition := node.args[0]):
                stack.append((step, condition))
            else:
                stack.append((step, node.args[2 - self.value(step, condition)]))
        return Blame(culprits, tests)

    def _impossible(self, step: int, position: int) -> int:
        """0 if the value follows from those that the node reads, and else how large they are."""
        model, node = self._model, self._model.nodes[position]
        if node.op == "state":
            before = model.nexts[position] if step else model.inits[position]
            right = self.value(max(0, step - 1), before)
            size = 1 + min(right, (1 << node.width) - 1 - right).bit_length()
        elif node.op in ("mul", "udiv", "urem"):
            values = [self.value(step, arg) for arg in node.args]
            right = fold(node.op, node.width, values)
            varying = (n for n in node.args if model.nodes[n].op != "const")
            size = max(1, *(self.value(step, arg).bit_length() for arg in varying))
        else:
            return 0
        return size if right != self.value(step, position) else 0
