import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from words import enumerated_word_verdict, parse, random_words

from witness import InputError, WordModel, read_any_model
from witness.words.writer import format_words

START = "1 sort bitvec 1\n2 sort bitvec 4\n3 sort array 2 2\n4 state 2\n5 state 3\n"
TEXT = START + "6 redor 1 -4 some ; a comment\n7 bad 6 never\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("5 zero 1", "the id 5 is taken"),
        ("6 sort bitvec 0", "the width is 0; it must be 1 to 1048576"),
        ("6 sort array 3 2", "an array that is indexed by arrays"),
        ("6 add 2 4", "the line ends where an operand should be"),
        ("6 add 2 4 6", "no earlier line defines a value with the id 6"),
        ("6 add 2 4 2", "no earlier line defines a value with the id 2"),
        ("6 add 4 4 4", "no earlier line defines a sort with the id 4"),
        ("6 add 1 4 4", "add cannot make width 1 of width 4, width 4"),
        ("6 add 3 5 5", "add cannot make array"),
        ("6 eq 1 5 -5", "an array cannot be negated"),
        ("6 slice 1 4 4 4", "this slice of width 4 has not width 1"),
        ("6 uext 2 4 1", "this uext of width 4 has not width 4"),
        ("6 const 2 101", "the constant '101' has not width 4"),
        ("6 constd 2 16", "the constant '16' has not width 4"),
        ("6 constd 2 -9", "the constant '-9' has not width 4"),
        ("6 consth 2 0x1", "'0x1' is not a number for consth"),
        ("6 bad 4", "bad needs width 1, not width 4"),
        ("6 next 2 -4 4", "the first operand of next is not a state"),
        ("6 next 3 5 4", "next with array"),
        ("6 init 2 4 -4", "this initial value depends on its own state"),
        ("6 justice 99999999999 4", "the line ends where an operand should be"),
        ("6 input 1 two words", "found 'words' after the symbol"),
        ("6 \x1b[2J 1", r"'\x1b[2J' is no operator"),
    ],
)
def test_malformed_lines(line, cause):
    with pytest.raises(InputError) as refusal:
        parse(f"{START}{line}\n")
    assert str(refusal.value).startswith(f"m.btor2: line 6: {cause}")


def test_a_decimal_constant_of_any_length():
    model = parse(f"1 sort bitvec 20000\n2 constd 1 -1{'0' * 5000}\n")
    assert model.nodes[0].value == 2**20000 - 10**5000


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(TEXT.encode()),
        TEXT.encode("utf-16"),
        ("\n" * 5000 + TEXT).encode(),
        (" \r\n" * 5000 + TEXT).encode("utf-16"),
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        ("\n; title\n" + TEXT.replace(" ", "\t").rstrip()).encode(),
        TEXT.replace("some ;", "some;").encode(),
    ],
)
def test_the_content_decides_however_it_is_saved(data, tmp_path):
    (path := tmp_path / "model.aig").write_bytes(data)
    assert isinstance(model := read_any_model(path), WordModel)
    assert format_words(model) == format_words(parse(TEXT))


def test_what_is_written_means_the_same():
    for seed in range(30):
        model = parse(random_words(seed, live=seed % 2))
        again = parse(format_words(model).decode())
        assert (again.quirk, enumerated_word_verdict(again)) == (
            None,
            enumerated_word_verdict(model),
        )


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.integers(0, 20), st.integers(0, 10**6), st.sampled_from(["", "0", "-3", "x", "\n", "7"]))
def test_a_changed_word_gives_a_model_or_one_line(seed, place, word):
    words = random_words(seed).split(" ")
    words[place % len(words)] = word
    try:
        assert parse(" ".join(words)).nodes
    except InputError as error:
        assert str(error).startswith("m.btor2: line ")
        assert "\n" not in str(error)
