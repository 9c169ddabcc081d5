"""We warn of a BTOR2 model exactly where btorsim fails on it, and spell traces as it needs."""

import re
import subprocess
from collections import Counter
from random import Random

import pytest
from words import btorsim_accepts, needs_word_tools, parse, random_words

from certifaiger_compat import check_certificate
from witness import InputError
from witness.words.memory import Memory
from witness.words.trace import WordTrace, format_word_trace

START = "1 sort bitvec 1\n2 sort bitvec 64\n3 input 2\n4 input 1\n"


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("5 not 1 4\n6 state 1\n7 init 1 6 -5\n", "line 7: an initial value reads an input"),
        ("9 zero 1\n8 one 1\n", "line 6: the ids are out of order"),
        ("5 not 1 -04\n", "line 5: a number has a leading zero"),
        ("5 not 1 4 \n", "line 5: stray white space"),
        ("5 not 1 4", "line 5: no final newline"),
        ("5 udivo 1 3 3\n", "line 5: udivo"),
    ],
)
def test_what_the_reference_parser_refuses(lines, cause):
    assert parse(START + lines).quirk.startswith(cause)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("5 sll 2 3 3\n", "line 5: it cuts the amount of a left shift to 32 bits"),
        ("5 uaddo 1 3 3\n", "line 5: it has no overflow operators"),
        ("5 sort array 2 2\n6 sort array 2 5\n7 state 6\n", "line 7: it has no arrays of arrays"),
        ("5 uext 2 4 63\n6 sll 2 3 5\n7 one 2\n8 sll 2 3 7\n9 srl 2 3 3\n", None),
    ],
)
def test_what_btorsim_cannot_simulate(lines, cause):
    model = parse(START + lines)
    assert (model.quirk, model.beyond_btorsim) == (None, cause)


def test_a_symbol_may_have_a_semicolon():
    model = parse("1 sort bitvec 1\n2 input 1 a;b\n3 input 1 c; ; note\n")
    assert (model.quirk, [*model.symbols.values()]) == (None, ["a;b", "c;"])


def respelt(text, random):
    lines = text.splitlines(keepends=True)
    line = lines[n := random.randrange(len(lines))]
    endings = [" ", "  ; c", " ; c\t d", ";c", " a;b", " a ;c", " a  ;c", " a ", "\t;c", " ;", "\r"]
    lines[n] = random.choice(
        [
            *(start + line for start in (" ", "\t", "\n", "  \n", "0", " ; note\n")),
            *(line[:-1] + ending + "\n" for ending in endings),
            *(line.replace(" ", gap, 1) for gap in ("  ", "\t")),
            *[re.sub(r"(\d+)$", r"0\1", line)] * 3,
        ]
    )
    if random.random() < 0.1:
        lines[n - 1], lines[n] = line, lines[n - 1]
    return "".join(lines) + random.choice([""] * 20 + ["; end", " ", "99 input 1"])


@needs_word_tools
def test_a_model_has_a_quirk_exactly_if_btorsim_cannot_read_it(tmp_path):
    random, outcomes, path = Random(0), Counter(), tmp_path / "model.btor2"
    for seed in range(400):
        path.write_bytes((text := respelt(random_words(seed, portable=True), random)).encode())
        try:
            quirk = parse(text).quirk
        except InputError:
            continue
        run = subprocess.run(["btorsim", "-r", "0", path], capture_output=True)
        assert bool(quirk) == (b"parse error" in run.stderr), (text, quirk, run.stderr)
        outcomes[bool(quirk)] += 1
    assert min(outcomes[True], outcomes[False]) > 80


@pytest.mark.parametrize("operands", ["5 8", "8 5"])
@pytest.mark.parametrize(
    ("fill", "free"),
    [
        (0, None),
        (0, Memory(2, {})),
        (3, Memory(2, {}, 3)),
        (3, Memory(2, dict.fromkeys(range(4), 3))),
    ],
)
@needs_word_tools
def test_btorsim_finds_a_free_array_equal_to_a_filled_one(fill, free, operands, tmp_path):
    text = f"1 sort bitvec 1\n2 sort bitvec 2\n3 sort array 2 2\n4 constd 2 {fill}\n5 state 3\n"
    model = parse(text := f"{text}6 init 3 5 4\n8 state 3\n9 eq 1 {operands}\n10 bad 9\n")
    trace = format_word_trace(model, WordTrace([{model.ids[8]: free} if free else {}], [0]))
    (tmp_path / "model").write_text(text)
    (tmp_path / "trace").write_bytes(trace)
    assert check_certificate(model, trace) == "sat"
    assert btorsim_accepts(tmp_path / "model", tmp_path / "trace")
