"""A run of the blasted circuit as a run of the words. Precondition: nothing was abstracted."""

from functools import lru_cache
from itertools import compress

from capdr._reduce.words.blasting import Blasting
from witness import Trace
from witness.words.memory import Frame, Memory, Value
from witness.words.trace import WordTrace

_CACHED_LINES = 256


def to_words(words: Blasting, trace: Trace) -> WordTrace:
    circuit, nodes, meanings = words.circuit, words.flat.model.nodes, words.flat.meanings
    leaves = [*words.model.inputs, *words.model.states]

    @lru_cache(maxsize=_CACHED_LINES)
    def frame(line: str, signals: range) -> Frame:
        values: dict[int, Value] = {}
        cells: dict[int, dict[int, int]] = {}
        for leaf, word in words.values(compress(signals, map("1".__eq__, line))).items():
            if leaf in meanings:
                array, address = nodes[meanings[leaf]].args
                cells.setdefault(array, {})[nodes[address].value] = word
            elif leaf != words.flat.first:
                values[leaves[leaf]] = word
        return values | {leaves[n]: Memory(nodes[n].address, each) for n, each in cells.items()}

    first, *others = (frame(line, circuit.inputs) for line in trace.inputs)
    start = {**first, **frame(trace.initial_state, circuit.latches)}
    return WordTrace([start, *others], trace.properties, trace.justice)
