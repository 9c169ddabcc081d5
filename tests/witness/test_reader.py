import codecs
import gzip
import lzma
import tracemalloc
from random import Random

import pytest
from circuits import chain, counter, random_circuit
from hypothesis import given, settings
from hypothesis import strategies as st
from tools import CONFORMANCE, EXAMPLE

from witness import Circuit, InputError, read_model
from witness.reader import parse_model
from witness.writer import format_aiger

CLEAN = EXAMPLE.read_bytes()
TEXT = CLEAN.decode()


def content(circuit):
    operands = [sorted(pair) for pair in zip(circuit.lefts, circuit.rights, strict=True)]
    sections = (circuit.nexts, circuit.resets, circuit.outputs, circuit.bads, circuit.constraints)
    return (
        circuit.input_count,
        operands,
        [*map(list, sections)],
        circuit.symbols,
        [*circuit.comments],
    )


def test_every_section_is_read():
    data = b"aag 5 1 3 1 1 1 1 0 1\n2\n4 10\n6 4 6\n8 9 2\n11\n10\n3\n5\n10 4 2\nl1 a b\nc\nnote\n"
    model = parse_model(data, "m")
    sections = [[10, 4, 9], [0, 6, 2], [11], [10], [3]]
    assert content(model) == (1, [[2, 4]], sections, {("l", 1): "a b"}, ["note"])
    assert list(model.fairness) == [5]
    assert format_aiger(model, binary=False) == data


@pytest.mark.parametrize("binary", [False, True])
def test_written_circuits_read_back(binary):
    for circuit in map(random_circuit, range(100)):
        assert content(parse_model(format_aiger(circuit, binary=binary), "m")) == content(circuit)


def test_differences_of_every_length_across_batches():
    random, inputs = Random(0), 60_000_000
    gates = range(2 * inputs + 2, 2 * inputs + 80_000, 2)
    lefts = [gate - 1 - random.getrandbits(random.randint(0, 25)) for gate in gates]
    rights = [left - random.getrandbits(random.randint(0, 26)) for left in lefts]
    circuit = Circuit(input_count=inputs, lefts=lefts, rights=rights)
    model = parse_model(format_aiger(circuit, binary=True), "m")
    assert (list(model.lefts), list(model.rights)) == (lefts, rights)


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.replace(b"\n", b"\r\n"),
        CLEAN.replace(b"\n", b"\r"),
        CLEAN.replace(b"\n", b" \t\n"),
        CLEAN.rstrip(),
        CLEAN + b"\n\n",
        codecs.BOM_UTF8 + CLEAN,
        *(TEXT.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        gzip.compress(CLEAN, mtime=0),
        lzma.compress(TEXT.replace("\n", "\r\n").encode("utf-16")),
    ],
    ids=lambda data: str(len(data)),
)
def test_saved_differently_reads_the_same(data, tmp_path):
    (path := tmp_path / "model.txt").write_bytes(data)
    assert content(read_model(path)) == content(read_model(EXAMPLE))


def test_binary_survives_a_text_mode_copy():
    data = (CONFORMANCE / "binary_awkward_bytes.aig").read_bytes()
    clean = content(parse_model(data, "m"))
    assert content(parse_model(data.replace(b"\n", b"\r\n"), "m")) == clean
    assert content(parse_model(data.replace(b"\n", b"\r\n", 1), "m")) == clean


def test_free_numbering_is_normalised():
    model = parse_model(b"aag 40 1 1 0 2 1\n20\n6 71\n8\n8 70 20\n70 6 21\n", "m")
    assert content(model)[:3] == (1, [[3, 4], [2, 6]], [[7], [0], [], [8], []])
    assert model.renumbering == {0: 0, 10: 1, 3: 2, 35: 3, 4: 4}


def test_names_in_any_encoding():
    model = parse_model(b"aag 2 2 0 0 0\n2\n4\ni0 caf\xc3\xa9\ni1 caf\xe9\n", "m")
    assert list(model.symbols.values()) == ["café", "café"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "line 1: the file is empty"),
        (b"; design\n1 sort bitvec 8\n", "line 1: this is a BTOR2 file"),
        (b"aag 1 1 0 0 0 0 0 1\n2\n2\n2\n", "line 5: the file ends where a justice"),
        (b"aag 1 1 0 0 0\n3\n", "line 2: literal 3 is constant or negated"),
        (b"aag 1 1 0 1 0\n2\n\x1b[2J\n", r"line 3: '\x1b[2J' is not an unsigned number"),
        (b"aag 1 1 0 1 0\n2\n" + b"9" * 5000, "line 3: '9999"),
        (b"aag 2 1 0 1 0\n2\n4\n", "line 3: nothing defines literal 4"),
        (b"aag 1 1 0 0 0\n2\nl0 x\n", "line 3: symbol l0 names a signal that does not exist"),
        (b"aig 2 0 2 0 0\n0\n0 5\n", "line 3: the reset of latch l1 depends on the latch itself"),
        (b"aig 2 1 0 0 1\n\x02", "byte 14: gate 1 of 1 is cut off"),
        (b"aig 2 1 0 0 1\n" + b"\xff" * 99, "byte 14: gate 1 of 1 has a number over five"),
        (b"aig 3 1 0 0 2\n\x02\x00\x00\x00", "byte 16: gate 2 of 2 is its own operand"),
        (b"aig 3 1 0 0 2\n\x02\x00\x02\x05", "byte 16: gate 2 of 2 points below literal 0"),
        (b"aig 2 1 0 0 1\n\x02\x00junk\n", "byte 16: expected a symbol"),
    ],
)
def test_malformed_input_names_file_place_and_cause(data, message):
    with pytest.raises(InputError) as error:
        parse_model(data, "a\nb")
    assert str(error.value).startswith(rf"a\nb: {message}")


def test_justice_and_fairness_are_read_and_written():
    text = b"aag 2 2 0 0 0 0 0 3 1\n2\n4\n2\n0\n1\n2\n5\n4\n3\nj2 last\nf0 fair\n"
    model = parse_model(text, "live")
    assert ([*map(list, model.justice)], [*model.fairness]) == ([[2, 5], [], [4]], [3])
    assert format_aiger(model, binary=False) == text


@pytest.mark.parametrize(
    "header",
    [
        b"aig 4000000000 4000000000 0 0 0",
        b"aig 4000000000 0 0 0 4000000000",
        b"aig 60000000 0 0 0 60000000",
        b"aag 60000000 60000000 0 0 0",
    ],
)
def test_announcements_allocate_nothing(header):
    tracemalloc.start()
    with pytest.raises(InputError):
        parse_model(header + b"\n", "m")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200_000


def test_compressed_files_are_bounded_and_verified(tmp_path, monkeypatch):
    (path := tmp_path / "m").write_bytes(gzip.compress(CLEAN)[:-9])
    with pytest.raises(InputError, match="damaged compressed data"):
        read_model(path)
    monkeypatch.setattr("witness.text.MAX_BYTES", 1000)
    path.write_bytes(lzma.compress(CLEAN + b" " * 2000))
    with pytest.raises(InputError, match="size limit"):
        read_model(path)


def test_long_chain_numbered_backwards():
    length = 20_000
    gates = "".join(f"{2 * n} {2 * n + 2} 1\n" for n in range(1, length + 1))
    model = parse_model(
        f"aag {length + 1} 1 0 1 {length}\n{2 * length + 2}\n2\n{gates}".encode(), "m"
    )
    assert list(model.lefts) == list(range(2, 2 * length + 2, 2))


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(
    st.sampled_from([CLEAN, *(format_aiger(c, binary=True) for c in (counter(3, 5), chain(80)))]),
    st.integers(0, 150),
    st.integers(0, 3),
    st.one_of(st.binary(max_size=3), st.text("0123456789 \n", max_size=3).map(str.encode)),
)
def test_damage_gives_a_sound_circuit_or_one_line(data, position, removed, inserted):
    try:
        model = parse_model(data[:position] + inserted + data[position + removed :], "m")
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert content(parse_model(format_aiger(model, binary=True), "m")) == content(model)
