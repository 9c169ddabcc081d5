from pathlib import Path

import pytest
from designs import circuit_of

from witness import InputError
from witness.circuit import FALSE


def loaded(content, call='$readmemh("rom", m)', claim="m[0]"):
    Path("rom").write_text(content)
    fill = "foreach (m[i]) m[i] = 15;"
    return circuit_of(
        f"reg [3:0] m[3:0]; initial begin {fill} {call}; end assert property ({claim});"
    )


@pytest.mark.parametrize(
    ("content", "call", "words"),
    [
        ("1 /* 7 */ 2 // 7\r\n@3\r\n0_A", '$readmemh("rom", m)', "12fa"),
        ("1 2 3 4 5", '$readmemh("rom", m)', "1234"),
        ("1 2", '$readmemh("rom", m, 1)', "f12f"),
        ("1 2 3", '$readmemh("rom", m, 2, 1)', "f21f"),
        ("10 1_1", '$readmemb("rom", m)', "23ff"),
    ],
)
def test_words_go_to_their_addresses(content, call, words):
    assert loaded(content, call, f"{{m[0], m[1], m[2], m[3]}} == 'h{words}").bads == [FALSE]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1\n// 2\n3\n4g\n", "rom:4: '4g' is not a number in base 16"),
        ("@4 1", "rom:1: the address @4 is outside"),
    ],
)
def test_bad_files(content, message):
    with pytest.raises(InputError, match=message):
        loaded(content)


def test_an_empty_file_gets_a_warning(caplog):
    loaded("// nothing\n")
    assert caplog.messages == ["rom is empty, so it sets no word of the memory"]
