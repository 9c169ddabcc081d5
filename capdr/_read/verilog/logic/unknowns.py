"""Which bits of a word are x or z.

The value of such a bit is free, so it covers whatever hardware makes of it. Its mask matters only
where the standard gives it a definite meaning: in a wildcard, in a conversion to two states, in
`===` and on a net with several drivers. A mask may miss a bit, which then counts as any 0 or 1. A
stored x is such a bit, and a stored z is not.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from capdr._read.verilog.logic.graph import READS_UNKNOWN, READS_WIRE, Word
from capdr._read.verilog.logic.netlist import Netlist

_CARRIERS = ("wire", "ite", "concat", "slice", "latch", "masked")
_ARITHMETIC = ("add", "sub", "mul", "udiv", "urem")


class Mask:
    """Of the bits that are z if `floating`, and otherwise of those that are x or z.

    A net that nothing drives, an `open` leaf, floats. But it is no unknown, which a conversion
    would make 0: designs for formal tools use such nets as free values.
    """

    def __init__(self, netlist: Netlist, floating: bool) -> None:
        self._netlist = netlist
        self._graph = netlist.graph
        self._floating = floating
        self._sources = ("z", "open") if floating else ("z", "x")
        self._masks: dict[Word, Word] = {}
        self._promised: dict[Word, Word] = {}
        self._tainted: set[Word] | None = None
        """All nodes that may have such a bit, once the drivers are known."""
        self._pending: list[Word] = []

    def visible(self, word: Word) -> Word:
        """As far as the word's own expression shows, without following any wire."""
        graph, masks = self._graph, self._masks
        if (self._floating and word & 1) or not self._may_have(word & ~1):
            return graph.zero(graph.width(word))
        path = [word & ~1]
        while path:
            missing = [
                arg & ~1
                for arg in self._operands(path[-1])
                if arg & ~1 not in masks and self._may_have(arg & ~1)
            ]
            if missing:
                path += missing
            elif (node := path.pop()) not in masks:
                masks[node] = self._rule(node)
        return masks[word & ~1]

    def of(self, word: Word) -> Word:
        """In full. If that needs the drivers of wires, it is a wire that `finish` drives."""
        if not self._graph.flags[word >> 1] & READS_WIRE:
            return self.visible(word)
        if word not in self._promised:
            self._promised[word] = self._graph.wire(self._graph.width(word))
        return self._promised[word]

    def finish(self) -> None:
        graph, netlist = self._graph, self._netlist
        self._tainted, self._masks = self._taint() if self._promised else set(), {}
        for word, wire in self._promised.items():
            graph.drivers[wire] = self.visible(word)
        for wire in self._pending:  # The list grows meanwhile.
            mask = self._masks[wire]
            if wire in graph.drivers:
                graph.drivers[mask] = self.visible(graph.drivers[wire])
                continue
            netlist.initial[mask] = self.visible(netlist.initial.get(wire, graph.like(wire, 0)))
            if wire in netlist.held:
                netlist.held[mask] = self.visible(netlist.held[wire])
            else:
                register = netlist.registers[wire]
                writes = [w._replace(value=self.visible(w.value)) for w in register.writes]
                netlist.registers[mask] = replace(register, label="floating", writes=writes)

    def _may_have(self, node: Word) -> bool:
        if self._tainted is None:
            return bool(self._graph.flags[node >> 1] & READS_UNKNOWN)
        return node in self._tainted

    def _operands(self, node: Word) -> tuple[Word, ...]:
        """Those whose masks bear on the node's."""
        op, _, args, _, address = self._graph.nodes[node >> 1]
        if address or op in ("masked", "read") or (self._floating and op not in _CARRIERS):
            return ()
        return args[1:] if op == "ite" else args

    def _feeders(self, node: Word) -> Iterator[Word]:
        netlist = self._netlist
        yield from self._operands(node)
        if node in self._graph.drivers:
            yield self._graph.drivers[node]
        elif self._floating and node in netlist.held:
            yield netlist.held[node]
        elif self._floating and node in netlist.registers:
            yield from (write.value for write in netlist.registers[node].writes)

    def _taint(self) -> set[Word]:
        nodes = self._graph.nodes
        pending = [2 * n for n, node in enumerate(nodes) if node.op in (*self._sources, "masked")]
        readers: defaultdict[Word, list[Word]] = defaultdict(list)
        for node in range(0, 2 * len(nodes) if pending else 0, 2):
            for feeder in self._feeders(node):
                readers[feeder & ~1].append(node)
        tainted = set()
        while pending:
            if (node := pending.pop()) not in tainted:
                tainted.add(node)
                pending += readers[node]
        return tainted

    def _rule(self, node: Word) -> Word:
        graph = self._graph
        op, width, args, low, _ = graph.nodes[node >> 1]
        masks = [
            graph.like(arg, 0)
            if (self._floating and arg & 1) or arg & ~1 not in self._masks
            else self._masks[arg & ~1]
            for arg in self._operands(node)
        ]
        if op in self._sources:
            return graph.constant(width, -1)
        if op == "wire":
            self._pending.append(node)
            return graph.wire(width)
        if op == "masked":
            return args[2 if self._floating else 1]
        if all(graph.values.get(mask) == 0 for mask in masks):
            return graph.zero(width)
        match op:
            case "ite":
                return graph.select(args[0], *masks)
            case "concat":
                return graph.concat(masks)
            case "slice" | "solid" | "latch":
                return graph.slice(masks[0], low, width)
            case "xor":
                return graph.either(*masks)
            case "and":
                left, right = map(graph.either, masks, args)
                return graph.both(graph.either(*masks), graph.both(left, right))
        if op in _ARITHMETIC or op in ("ult", "redxor"):
            return graph.spread(graph.any_of(map(graph.is_set, masks)), width)
        return graph.zero(width)


def unknown_anew(mask: Mask, netlist: Netlist, word: Word) -> Word:
    """A copy whose unknown bits need not agree with those of the word."""
    graph = netlist.graph
    if graph.values.get(unknown := mask.visible(word)) == 0:
        return word
    parts = graph.parts(word)
    if all(graph.nodes[graph.origin(p)[0] >> 1].op in ("const", "x", "z") for p in parts):
        kinds = [graph.nodes[graph.origin(part)[0] >> 1].op for part in parts]
        return graph.concat(
            [
                part
                if kind == "const"
                else graph.leaf("x" if part & 1 else kind, graph.width(part))
                for part, kind in zip(parts, kinds, strict=True)
            ]
        )
    op, width, args, _, _ = graph.nodes[word >> 1]
    if op == "ite" and not word & 1:
        return graph.select(args[0], *(unknown_anew(mask, netlist, arg) for arg in args[1:]))
    return graph.merge(unknown, graph.leaf("x", width), word)
