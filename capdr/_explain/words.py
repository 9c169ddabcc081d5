"""Shows a run of a word-level model with whole words, and the cells of its memories."""

from collections.abc import Iterator
from functools import cached_property

from capdr._explain.steps import failure_line
from capdr._explain.vcd_file import FAILURE, VcdFile
from witness import WordModel
from witness.words.evaluation import loop_start, simulate
from witness.words.memory import Memory, Value
from witness.words.trace import WordTrace

_ADDRESS_BITS_SHOWN_WHOLE = 6
_MOST_CELLS = 4096


class WordRun:
    def __init__(self, model: WordModel, trace: WordTrace) -> None:
        self._model, self._trace = model, trace

    def failure(self) -> str:
        return failure_line(self._model, self._trace, len(self._trace.frames), self._loop)

    def steps(self) -> list[dict[str, int]]:
        columns = [*self._columns()]
        steps = range(len(self._trace.frames))
        return [{name: values[step] for name, _, values in columns} for step in steps]

    def waveform(self) -> str:
        file, steps = VcdFile(self._model.name, self.failure(), self._loop), len(self._trace.frames)
        columns = [*self._columns()]
        if self._loop is None:
            bad = self._model.bads[self._trace.properties[0]]
            rows = simulate(self._model, self._trace.frames, [bad])
            columns.append((FAILURE, 1, [int(row == [1]) for row in rows]))
        variables = [
            (file.add(name, f" [{width - 1}:0]" * (width > 1), width), values)
            for name, width, values in columns
            if not name.startswith("$")
        ]
        for step in range(steps):
            file.write(step, [(variable, values[step]) for variable, values in variables])
        return file.close(steps)

    @cached_property
    def _loop(self) -> int | None:
        return loop_start(self._model, self._trace.frames) if self._trace.justice else None

    def _columns(self) -> Iterator[tuple[str, int, list[int]]]:
        """Each word's name, width and values."""
        signals = self._signals()
        rows = simulate(self._model, self._trace.frames, [*signals.values()])
        for (name, node), column in zip(signals.items(), zip(*rows, strict=True), strict=True):
            width, address = self._model.nodes[node].sort
            if not address:
                yield name, width, [*column]
            for index in _shown_cells(column) if address else ():
                yield f"{name}[{index}]", width, [memory.read(index) for memory in column]

    def _signals(self) -> dict[str, int]:
        """Inputs, states, outputs and whatever else has a symbol. A taken name gets a prime."""
        model, symbols = self._model, self._model.symbols
        named = [
            (symbols.get(("n", node), f"{kind}{position}"), node)
            for kind, leaves in (("i", model.inputs), ("s", model.states))
            for position, node in enumerate(leaves)
        ]
        named += [(symbols.get(("o", n), f"o{n}"), node) for n, node in enumerate(model.outputs)]
        named += [(name, node) for (kind, node), name in symbols.items() if kind == "n"]
        signals: dict[str, int] = {}
        for name, node in named:
            while signals.setdefault(name, node) != node:
                name += "'"
        return signals


def _shown_cells(column: tuple[Value, ...]) -> list[int]:
    """All of a small memory, and of a large one those that the run sets or writes."""
    memories = [value for value in column if isinstance(value, Memory)]
    if memories[0].address_width <= _ADDRESS_BITS_SHOWN_WHOLE:
        return [*range(1 << memories[0].address_width)]
    return sorted({index for memory in memories for index in memory.cells})[:_MOST_CELLS]
