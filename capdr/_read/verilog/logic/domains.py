"""Tells a process's clocks from its asynchronous resets, and what each of them depends on."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Clock, Edge, Netlist
from capdr._read.verilog.logic.substitution import Substitution, cone
from witness.circuit import TRUE


class Domain(NamedTuple):
    ticks: tuple[Edge, ...]
    resets: tuple[Word, ...]


class Domains:
    """Its words are resolved: their wires are only inputs and the outputs of registers."""

    def __init__(self, netlist: Netlist, drivers: Mapping[Word, Word]) -> None:
        self._netlist = netlist
        self._graph = graph = netlist.graph
        self.resolve = Substitution(graph, drivers.get)
        self.of = cache(self._classify)
        self.during = cache(lambda reset: Substitution(graph, drivers.get, assumed=[reset]))
        """Resolves words as they are while a literal holds, such as a reset."""

    def _classify(self, clock: Clock) -> Domain:
        """A reset is an edge whose signal the process reads, however it tests it."""
        graph, resolve = self._graph, self.resolve
        edges = dict.fromkeys(
            Edge(None if signal is None else resolve(signal), resolve(gate))
            for signal, gate in clock.edges
        )
        resets = self._resets(clock, [*edges]) if clock.block and len(clock.edges) > 1 else []
        ticks = [(s, graph.both(gate, resolve(clock.gate))) for s, gate in edges if s not in resets]
        return Domain(tuple(Edge(*tick) for tick in ticks), tuple(resets))

    def _resets(self, clock: Clock, edges: list[Edge]) -> list[Word]:
        assert clock.block
        graph, resolve = self._graph, self.resolve
        read = {part & ~1 for word in clock.block.reads for part in graph.parts(resolve(word))}
        resets = [
            signal
            for signal, gate in edges
            if signal is not None and gate == TRUE
            if signal <= TRUE or {signal & ~1, graph.origin(signal)[0] & ~1} & read
        ]
        if len(resets) == len(edges):
            resets = [reset for reset in resets if self._forces(clock, reset)][: len(edges) - 1]
        return resets

    def _forces(self, clock: Clock, reset: Word) -> bool:
        assert clock.block
        during = self.during(reset)
        return reset <= TRUE or any(
            during(enable) == TRUE and during(value) in self._graph.values
            for _, enable, value in clock.block.writes
        )

    def is_input(self, signal: Word) -> bool:
        netlist, leaf = self._netlist, self._graph.origin(signal)[0] & ~1
        is_free = self._graph.nodes[leaf >> 1].op in ("wire", "open")
        return is_free and leaf not in netlist.registers and leaf not in netlist.held

    def leaves(self, words: Iterable[Word], *, through_latches: bool = True) -> set[Word]:
        """What they read within a step: leaves, and slices of leaves."""
        nodes = self._graph.nodes

        def is_end(word: Word) -> bool:
            op, _, args, _, _ = nodes[word >> 1]
            is_leaf = not nodes[(args[0] if op == "slice" else word) >> 1].args
            return is_leaf or (op == "latch" and not through_latches)

        found = cone(self._graph, words, lambda word: () if is_end(word) else None)
        return {w for w in found if is_end(w) and nodes[w >> 1].op not in ("const", "latch")}

    def registers(self, words: Iterable[Word], *, through_latches: bool = True) -> set[Word]:
        leaves = self.leaves(words, through_latches=through_latches)
        wholes = {self._graph.origin(leaf)[0] for leaf in leaves}
        return {w for w in wholes if w in self._netlist.registers or w in self._netlist.memories}

    def clocks(self, wire: Word) -> list[Clock]:
        """Those that write a register or a memory."""
        if wire in self._netlist.memories:
            return [ports[0].clock for ports in self._netlist.memories[wire]]
        return [write.clock for write in self._netlist.registers[wire].writes]

    def overlap(self, left: Word, right: Word) -> bool:
        """Whether two slices share a bit."""
        graph = self._graph
        (whole, low), (other, start) = graph.origin(left & ~1), graph.origin(right & ~1)
        return whole == other and start - graph.width(left) < low < start + graph.width(right)
