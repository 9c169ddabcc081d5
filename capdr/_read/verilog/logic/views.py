"""The values that an edge finds: those from before it, except for what caused it.

A process that wakes at `posedge clk` reads `clk` as 1, and one that wakes at `posedge (clk & en)`
reads both as 1. Other logic behind those signals races with the process, so it has either value.
"""

from collections.abc import Callable
from functools import cache

from capdr._read.verilog.logic.domains import Domains
from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Clock, Netlist
from capdr._read.verilog.logic.substitution import Substitution

View = Callable[[Word], Word]


class Views:
    def __init__(self, netlist: Netlist, domains: Domains) -> None:
        self._graph = netlist.graph
        self._domains = domains
        self._before = cache(self._delayed)
        self._follows = cache(self._dependence)

    def at_edge(self, signal: Word, clock: Clock, now: View) -> View:
        """`now` gives resolved words as they are when the signal has risen."""
        graph, resolve, follows = self._graph, self._domains.resolve, self._follows(signal)
        reads = clock.block.reads if clock.block and not clock.sampled else set()
        if not any(follows(resolve(word)) for word in sorted(reads)):
            return lambda word: self._before(resolve(word))
        variables = {graph.origin(word)[0] for word in reads}
        listed = {graph.origin(edge.signal & ~1)[0] for edge in clock.edges if edge.signal}

        def found(bit: Word, is_listed: bool) -> Word:
            if not follows(bit):
                return self._before(bit)
            is_cause = not bit & 1 and not graph.nodes[graph.origin(bit)[0] >> 1].args
            if is_cause or is_listed or bit == signal:
                return now(bit)
            return graph.select(graph.wire(), now(bit), self._before(bit))

        def replace(leaf: Word) -> Word:
            if leaf not in variables or not follows(word := resolve(leaf)):
                return self._before(resolve(leaf))
            return graph.concat([found(bit, leaf in listed) for bit in graph.bits(word)])

        return Substitution(graph, cache(replace), follows=False)

    def _delayed(self, word: Word) -> Word:
        graph = self._graph
        if word in graph.values:
            return word
        initial = None if graph.nodes[word >> 1].address else graph.like(word, 0)
        return graph.state(word, initial, "sampled")

    def _dependence(self, signal: Word) -> Callable[[Word], bool]:
        """Tells whether a word reads a cause of the signal's edges. A latch hides what it reads."""
        graph, domains = self._graph, self._domains
        causes = domains.leaves([signal], through_latches=False)
        known: dict[Word, bool] = {}

        def follows(word: Word) -> bool:
            path = [word & ~1]
            while path:
                op, _, args, _, _ = graph.nodes[(node := path[-1]) >> 1]
                if node in known or op == "latch":
                    known.setdefault(path.pop(), False)
                elif not graph.nodes[graph.origin(node)[0] >> 1].args:
                    known[path.pop()] = any(domains.overlap(node, cause) for cause in causes)
                elif missing := [arg & ~1 for arg in args if arg & ~1 not in known]:
                    path += missing
                else:
                    known[path.pop()] = any(known[arg & ~1] for arg in args)
            return known[word & ~1]

        return follows
