"""Shows a run of a word-level model with whole words, and the cells of its memories."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from capdr._explain.run import Column, NamedRun
from capdr._read.goals import is_remark
from witness import WordModel
from witness.words.evaluation import loop_start, simulate
from witness.words.memory import Frame, Memory, Value
from witness.words.model import influence
from witness.words.sorts import Sort, element_of
from witness.words.trace import WordTrace

_ADDRESS_BITS_SHOWN_WHOLE = 6
_MOST_CELLS = 4096


class WordRun(NamedRun):
    def __init__(self, model: WordModel, trace: WordTrace) -> None:
        super().__init__(model, trace, len(trace.frames))
        self._words, self._frames = model, trace.frames

    @cached_property
    def loop_start(self) -> int | None:
        return loop_start(self._words, self._frames) if self.is_lasso else None

    @property
    def has_cycles(self) -> bool:
        return any(self.notes.clocks.values()) if self.notes else False

    def steps(self) -> list[dict[str, int | str]]:
        columns = self._columns(self._frames)
        return [{each.name: each.values[step] for each in columns} for step in range(self.length)]

    def columns(self, *, after_edge: bool = False) -> list[Column]:
        frames = [dict(frame) for frame in self._frames]
        for name, clock in self.notes.clocks.items() if self.notes else ():
            if not clock or name not in self._signals:
                continue
            (bit, rising), leaf = clock, self._signals[name]
            for frame in frames:
                word = frame.get(leaf, 0)
                assert isinstance(word, int)
                frame[leaf] = word & ~(1 << bit) | (rising == after_edge) << bit
        return [each for each in self._columns(frames) if not each.name.startswith("$")]

    def failing(self) -> list[int]:
        return [int(row == [1]) for row in simulate(self._words, self._frames, self.roots)]

    def bearing(self, names: Iterable[str]) -> list[str]:
        nodes, read = self._words.nodes, {*influence(self._words, self.roots)}

        def is_read(node: int) -> bool:
            op, _, args, _, _ = nodes[node]
            return any(map(is_read, args)) if op == "concat" else node in read and op != "const"

        return [name for name in names if name in self._signals and is_read(self._signals[name])]

    def _columns(self, frames: Sequence[Frame]) -> list[Column]:
        """A design's memories also show the cells that the run reads."""
        nodes, signals = self._words.nodes, self._signals
        reads = [node for node in nodes if node.op == "read"] if self.notes else []
        rows = [*simulate(self._words, frames, [*signals.values(), *(n.args[1] for n in reads)])]
        values, asked = [*zip(*rows, strict=True)], dict[Sort, set[Value]]()
        for read, addresses in zip(reads, values[len(signals) :], strict=True):
            asked.setdefault(nodes[read.args[0]].sort, set()).update(addresses)
        return [
            column
            for (name, node), run in zip(signals.items(), values, strict=False)
            for column in self._cells(name, nodes[node].sort, run, asked.get(nodes[node].sort, ()))
        ]

    def _cells(
        self, name: str, sort: Sort, values: Sequence[Value], asked: Iterable[Value] = ()
    ) -> Iterator[Column]:
        """All of a small memory, and of a large one those that the run sets or writes."""
        width, memories = sort[0], [value for value in values if isinstance(value, Memory)]
        if not memories:
            numbers = [value for value in values if isinstance(value, int)]
            yield Column(name, f" [{width - 1}:0]" * (width > 1), width, numbers)
            return
        shown = {*(a for a in asked if isinstance(a, int)), *(a for m in memories for a in m.cells)}
        if memories[0].address_width <= _ADDRESS_BITS_SHOWN_WHOLE:
            shown = {*range(1 << memories[0].address_width)}
        for address in sorted(shown)[:_MOST_CELLS]:
            if (suffix := self._indices(name, address)) is not None:
                cell = [memory.read(address) for memory in memories]
                yield from self._cells(name + suffix, element_of(sort), cell)

    def _indices(self, name: str, address: int) -> str | None:
        """As the design declares them. None if it has no such word."""
        if not self.notes or name not in self.notes.memories:
            return f"[{address}]"
        suffix = ""
        for lowest, count, bits in reversed(self.notes.memories[name]):
            address, position = divmod(address, 1 << bits)
            if position >= count:
                return None
            suffix = f"[{lowest + position}]{suffix}"
        return suffix

    @cached_property
    def _signals(self) -> dict[str, int]:
        """Inputs, states, outputs and whatever else has a symbol. A taken name gets a prime."""
        model, symbols = self._words, self._words.symbols
        named = [
            (symbols.get(("n", node), f"{kind}{position}"), node)
            for kind, leaves in (("i", model.inputs), ("s", model.states))
            for position, node in enumerate(leaves)
        ]
        named = [] if self.notes else named  # All that a design names is an output.
        named += [(symbols.get(("o", n), f"o{n}"), node) for n, node in enumerate(model.outputs)]
        named += [
            (name, n) for (kind, n), name in symbols.items() if kind == "n" and not self.notes
        ]
        signals: dict[str, int] = {}
        for name, node in named:
            while not is_remark(name) and signals.setdefault(name, node) != node:
                name += "'"
        return signals
