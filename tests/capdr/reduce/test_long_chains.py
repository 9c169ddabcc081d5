"""Slices of long concatenations and reads of long chains of writes: right, and in few steps."""

from random import Random

import pytest

from capdr._reduce.words.rewriter import Rewriter
from witness import WordModel
from witness.words.evaluation import simulate


class CountingList(list):
    reads = 0

    def __getitem__(self, position):
        self.reads += 1
        return super().__getitem__(position)


@pytest.mark.parametrize("share_on_top", [0, 0.5, 1])
def test_slices_of_a_long_concatenation(share_on_top):
    random, graph = Random(0), Rewriter()
    graph.nodes = CountingList()
    parts = [graph.leaf("input", random.randint(1, 3)) for _ in range(1000)]
    whole, others = parts[0], parts[1:]
    graph._shortcuts._nodes = graph.nodes
    for part in others:
        whole = graph.concat(*((part, whole) if random.random() < share_on_top else (whole, part)))
    places = [(low, random.randint(1, 3)) for low in range(graph.nodes[whole].width - 3)]
    graph.nodes.reads = 0
    slices = [graph.slice(whole, *place) for place in places]
    assert graph.nodes.reads < 150 * len(places)
    frame = {part: random.getrandbits(graph.nodes[part].width) for part in parts}
    [[value, *values]] = simulate(WordModel(nodes=graph.nodes), [frame], [whole, *slices])
    assert values == [value >> low & (1 << width) - 1 for low, width in places]


def test_constant_reads_of_a_long_image():
    random, graph, cells = Random(0), Rewriter(), {}
    array = start = graph.leaf("state", 8, 9)
    for _ in range(600):
        cells[address := random.randrange(512)] = word = graph.leaf("input", 8)
        array = graph.write(array, graph.constant(9, address), word)
    for address in range(512):
        node = graph.constant(9, address)
        assert graph.read(array, node) == cells.get(address, graph.read(start, node))
