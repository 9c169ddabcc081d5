"""The values of arrays, also of arrays of arrays, and their lines in a trace."""

from itertools import product
from random import Random

import pytest
from words import parse

from certifaiger_compat import RejectedError, check_certificate
from witness import InputError
from witness.text import Cursor
from witness.words.memory import Memory
from witness.words.trace import WordTrace, format_word_trace, parse_word_trace
from witness.words.writer import format_words

# The bit in row 1, column 2 is set in the first step, and no other is ever changed.
GRID = (
    "1 sort bitvec 1\n2 sort bitvec 2\n3 sort array 2 1\n4 sort array 1 3\n5 state 3\n6 state 4\n"
    "7 one 1\n8 constd 2 2\n9 read 3 6 7\n10 write 3 9 8 7\n11 write 4 6 7 10\n12 next 4 6 11\n"
)


@pytest.mark.parametrize("width", [1, 4, 5, 32, 33, 1000])
def test_every_version_of_a_memory_keeps_its_cells(width):
    random = Random(width)
    addresses = [random.getrandbits(width) >> random.randrange(width) for _ in range(12)]
    versions = [(Memory(width, {addresses[0]: 1}, 2), {addresses[0]: 1})]
    for _ in range(60):
        memory, cells = random.choice(versions[-4:])
        address, word = random.choice(addresses), random.randrange(3)
        versions.append((memory.write(address, word), {**cells, address: word}))
    for memory, cells in versions:
        assert memory.cells == cells
        assert [*map(memory.read, addresses)] == [cells.get(n, 2) for n in addresses]


def test_a_nested_array_comes_back_from_its_trace():
    model, random = parse(GRID), Random(0)

    def some(width, element):
        return Memory(
            width, {n: element() for n in range(1 << width) if random.random() < 0.5}, element()
        )

    for _ in range(100):
        grid = some(1, lambda: some(2, lambda: random.randrange(2)))
        text = format_word_trace(model, WordTrace([{model.ids[6]: grid}], [0]))
        [frame] = parse_word_trace(Cursor(text, "trace"), model).frames
        again = frame.get(model.ids[6], Memory(1, {}, Memory(2, {})))
        for row, column in product(range(2), range(4)):
            assert again.read(row).read(column) == grid.read(row).read(column)


def test_the_checker_follows_a_run_of_nested_arrays():
    model = parse(GRID + "13 read 3 6 -7\n14 eq 1 9 13\n15 read 1 9 8\n16 and 1 14 15\n17 bad 16\n")
    assert check_certificate(model, b"sat\nb0\n#0\n1 [0] [10] 1\n@0\n@1\n.\n") == "sat"
    assert check_certificate(model, b"sat\nb0\n#0\n1 [*] [*] 1\n@0\n.\n") == "sat"
    with pytest.raises(RejectedError, match="without raising"):
        check_certificate(model, b"sat\nb0\n#0\n1 [0] [11] 1\n@0\n@1\n.\n")
    with pytest.raises(InputError, match="an index of 1 digits and an index of 2 digits and a"):
        check_certificate(model, b"sat\nb0\n#0\n1 [0] 1\n@0\n.\n")


def test_the_checker_proves_a_witness_with_nested_arrays():
    """Both rows start as one frozen array, and row 0 stays so."""
    text = GRID + "13 init 4 6 5\n14 next 3 5 5\n15 read 3 6 {}\n16 neq 1 15 5\n17 bad 16\n"
    safe, unsafe = (parse(text.format(row)) for row in (-7, 7))
    assert check_certificate(safe, format_words(safe)) == "unsat"
    with pytest.raises(RejectedError, match="Inductive"):
        check_certificate(unsafe, format_words(unsafe))
