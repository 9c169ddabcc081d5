"""Rebuilds words with some nodes replaced, and finds combinational loops on the way.

A word may depend on itself while none of its bits does, as in `carry = {carry[6:0] & p, c}`. So the
unit of work is a range of a node's bits, and the operators on a loop are split into single bits
before the loop is believed. Generators take the place of recursion, so chains may be of any length.
"""

from collections.abc import Callable, Generator, Iterable, Iterator

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.words import Words

_Span = tuple[Word, int, int]
"""A word, a lowest bit and a width."""
_Work = Generator[_Span, Word, Word]

_BITWISE = ("and", "xor", "ite")
_CARRYING = ("add", "sub", "mul")


class LoopError(Exception):
    def __init__(self, words: list[Word]) -> None:
        self.words = words


class Substitution:
    def __init__(
        self,
        graph: Words,
        replace: Callable[[Word], Word | None],
        *,
        follows: bool = True,
        assumed: Iterable[Word] = (),
        keeps_latches: bool = True,
    ) -> None:
        """`replace` is asked about leaves. If it `follows`, their replacements are rebuilt too.

        The `assumed` literals become true wherever rebuilding arrives at them.
        """
        self._graph = graph
        self._replace = replace
        self._follows = follows
        self._assumed = {each ^ sign: 1 ^ sign for each in assumed if each > 1 for sign in (0, 1)}
        self._keeps_latches = keeps_latches
        self._done: dict[_Span, Word] = {}
        self._split: set[Word] = set()
        self._swapped: set[_Span] = set()

    def __call__(self, word: Word) -> Word:
        """Raises LoopError if a bit depends on itself within a step."""
        done, assumed = self._done, self._assumed
        root = word & ~1, 0, self._graph.width(word)
        path = {} if root in done else {root: self._work(*root)}
        answer = None
        while path:
            span, work = path.popitem()
            try:
                needed = next(work) if answer is None else work.send(answer)
                while (answer := done.get(needed)) is not None:
                    needed = work.send(answer)
            except StopIteration as end:
                answer = done[span] = assumed.get(end.value, end.value)
                continue
            path[span] = work
            if needed in path:
                self._untangle(path, needed)
            else:
                path[needed] = self._work(*needed)
        return done[root] ^ word & 1

    def _untangle(self, path: dict[_Span, _Work], start: _Span) -> None:
        """Starts the loop anew: in single bits, or else from the other side of each `and`."""
        nodes, spans = self._graph.nodes, [*path]
        loop = spans[spans.index(start) :]
        wide = {
            word
            for word, _, _ in loop
            if nodes[word >> 1].op in _BITWISE + _CARRYING and not nodes[word >> 1].address
            if nodes[word >> 1].width > 1
        }
        gates = {span for span in loop if nodes[span[0] >> 1].op == "and"}
        if not wide <= self._split:
            self._split |= wide
            loop = spans[next(n for n, span in enumerate(spans) if span[0] in {start[0], *wide}) :]
        elif not gates <= self._swapped:
            self._swapped |= gates
        else:
            raise LoopError([word for word, _, _ in loop])
        for span in loop:
            del path[span]
        path[loop[0]] = self._work(*loop[0])

    def _work(self, word: Word, low: int, width: int) -> _Work:
        graph = self._graph
        op, whole, args, offset, _ = graph.nodes[word >> 1]
        if not args:
            if op == "const" or (other := self._replace(word)) is None:
                return graph.slice(word, low, width)
            if not self._follows:
                return graph.slice(other, low, width)
            return (yield from _ask(other, low, width))
        if op in ("slice", "solid", "masked", "latch"):
            inner = yield from _ask(args[0], offset + low, width)
            if op == "latch" and self._keeps_latches and graph.nodes[inner >> 1].args:
                return graph.node(op, width, (inner,))
            return inner
        if op == "concat":
            parts = []
            for span in graph.spans(word, low, width):
                parts.append((yield from _ask(*span)))
            return graph.concat(parts)
        if word in self._split:
            if width > 1:
                bits = []
                for position in range(low, low + width):
                    bits.append((yield from _ask(word, position, 1)))
                return graph.concat(bits)
            if op in _CARRYING:
                left = yield from _ask(args[0], 0, low + 1)
                right = yield from _ask(args[1], 0, low + 1)
                return graph.slice(graph.apply(op, left, right), low)
        elif width < whole:
            return graph.slice((yield from _ask(word, 0, whole)), low, width)
        if op in _BITWISE:
            return (yield from self._bitwise(word, low, width))
        operands = []
        for arg in args:
            operands.append((yield from _ask(arg, 0, graph.width(arg))))
        return word if tuple(operands) == args else graph.rebuild(op, operands)

    def _bitwise(self, word: Word, low: int, width: int) -> _Work:
        """A side that a constant rules out is not looked at, as it may close a loop."""
        graph = self._graph
        op, _, args, _, _ = graph.nodes[word >> 1]
        operands = []
        if op == "ite":
            condition = yield from _ask(args[0], 0, 1)
            if condition in graph.values:
                return (yield from _ask(args[2 - condition], low, width))
            operands, args = [condition], args[1:]
        for arg in args[::-1] if (word, low, width) in self._swapped else args:
            operands.append((yield from _ask(arg, low, width)))
            if op == "and" and graph.values.get(operands[-1]) == 0:
                return operands[-1]
        return graph.rebuild(op, operands)


def _ask(word: Word, low: int, width: int) -> _Work:
    return (yield word & ~1, low, width) ^ word & 1


def cone(
    graph: Words, roots: Iterable[Word], behind: Callable[[Word], Iterable[Word] | None]
) -> Iterator[Word]:
    """The nodes that the roots read. `behind` may name others in place of a node's operands."""
    seen: set[Word] = set()
    pending = [*roots]
    while pending:
        if (word := pending.pop() & ~1) not in seen:
            seen.add(word)
            yield word
            others = behind(word)
            pending += graph.nodes[word >> 1].args if others is None else others
