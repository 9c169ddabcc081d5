from pathlib import Path

import pytest

from runscripts._common.models import read_models


def listed(source):
    return [(model.name, model.expected) for model in read_models(Path(source))]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_lists_from_any_editor(bench, encoding, newline):
    bench.model("models/größe, 2.aag")
    table = 'File,note,expected\nsafe.aag,, UNSAT\n\n,,\n"größe, 2.aag"\n'
    Path("models/list.csv").write_text(table, encoding, newline=newline)
    assert listed("models/list.csv") == [("safe.aag", "unsat"), ("größe, 2.aag", "unknown")]
    Path("models/list").write_text("# Some\n\ngröße, 2.aag\n", encoding, newline=newline)
    assert listed("models/list") == [("größe, 2.aag", "unknown")]


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("header", ["file|note|expected", '"File"|a note|Expected'])
def test_any_usual_delimiter(bench, delimiter, header):
    table = f'{header}\nsafe.aag|"a,b;c"|unsat\nunsafe.aag||sat\n'
    Path("models/list.csv").write_text(table.replace("|", delimiter))
    assert listed("models/list.csv") == [("safe.aag", "unsat"), ("unsafe.aag", "sat")]


def test_a_folder_is_searched_in_depth(bench):
    bench.model("models/more/safe.aag")
    Path("models/notes.txt").touch()
    assert [name for name, _ in listed("models")] == ["more/safe.aag", "safe.aag", "unsafe.aag"]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"file\n", "list.csv: holds no models"),
        (b"file|expected\n", "list.csv:1: the header needs one column 'file'"),
        (b"file,expected\nsafe.aag,safe\n", "list.csv:2: expected is 'safe'"),
        (b"file,expected\n,sat\n", "list.csv:2: the column 'file' is empty"),
        (b"file\nsafe.aag\n./safe.aag\n", "list.csv:3: ./safe.aag is already listed on line 2"),
        (b'file\n"two\nlines"\n', r"list.csv:3: two\nlines: No such file"),
        (b'file\n"safe.aag\n', "list.csv:2: unexpected end of data"),
        (b"file\n\xe9.aag\n", "list.csv:2: not text in UTF-8"),
        ("file\n".encode("utf-16-le"), "list.csv:1: holds a zero byte"),
    ],
)
def test_a_bad_list_is_named_with_its_line(bench, content, complaint):
    Path("models/list.csv").write_bytes(content)
    assert complaint in bench.refusal(*bench.campaign("models/list.csv", t=["true"]))
    assert not Path("out").exists()
