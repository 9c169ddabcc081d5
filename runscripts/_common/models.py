"""Read the models of a campaign from a folder, a CSV file or a plain list."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import cast, get_args

from runscripts._common.errors import BenchError
from runscripts._common.files import sha256
from runscripts._common.records import Expectation, Model
from witness.text import compression_by_name

_WORD_SUFFIXES = (".btor", ".btor2")
_SUFFIXES = (".aig", ".aag", *_WORD_SUFFIXES)
_Entry = tuple[int, str, str]  # The line, the file and the expected verdict.


def is_word_level(path: Path) -> bool:
    return path.name.removesuffix(compression_by_name(path)).endswith(_WORD_SUFFIXES)


def read_models(source: Path) -> dict[Model, Path]:
    if source.is_dir():
        paths = sorted(p for p in source.rglob("*") if p.suffix in _SUFFIXES and not p.is_dir())
        models = {
            Model(str(path.relative_to(source)), "unknown", sha256(path)): path.absolute()
            for path in paths
        }
    elif source.name.removesuffix(compression_by_name(source)).endswith(tuple(_SUFFIXES)):
        models = {Model(source.name, "unknown", sha256(source)): source.absolute()}
    else:
        models = _read_list(source)
    if not models:
        raise BenchError(f"{source}: holds no models")
    return models


def _read_list(source: Path) -> dict[Model, Path]:
    text = _decode(source)
    entries = _table(source, text) if source.suffix.lower() == ".csv" else _lines(text)
    models: dict[Model, Path] = {}
    first_lines: dict[Path, int] = {}
    for line, name, expected in entries:
        place, path = f"{source}:{line}", (source.parent / name).absolute()
        if expected not in get_args(Expectation):
            choices = ", ".join(get_args(Expectation))
            raise BenchError(f"{place}: expected is '{expected}', not one of {choices}")
        try:
            digest = sha256(path)
        except OSError as error:
            raise BenchError(f"{place}: {name}: {error.strerror}") from error
        if (first := first_lines.setdefault(path.resolve(), line)) != line:
            raise BenchError(f"{place}: {name} is already listed on line {first}")
        models[Model(name, cast(Expectation, expected), digest)] = path
    return models


def _decode(source: Path) -> str:
    content = source.read_bytes()
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise BenchError(f"{source}:{line}: not text in UTF-8 or UTF-16") from error
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise BenchError(f"{source}:{line}: holds a zero byte; save the list as UTF-8")
    return text


def _lines(text: str) -> Iterator[_Entry]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if (name := line.strip()) and not name.startswith("#"):
            yield number, name, "unknown"


def _delimiter(text: str) -> str:
    """The one that stands beside the header's column 'file'."""
    header = next(io.StringIO(text, newline=None), "")
    beside = re.search(r'(?i)(?:^|([,;\t]))[ "]*file[ "]*(?:([,;\t])|$)', header)
    return (beside and (beside[1] or beside[2])) or ","


def _table(source: Path, text: str) -> Iterator[_Entry]:
    delimiter = _delimiter(text)
    lines = io.StringIO(text, newline="")
    rows = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=True)
    try:
        header = [title.strip().lower() for title in next(rows, [])]
        if header.count("file") != 1 or header.count("expected") > 1:
            raise BenchError(
                f"{source}:1: the header needs one column 'file' and at most one 'expected', "
                "separated by commas, semicolons or tabs"
            )
        for row in rows:
            cells = dict(zip(header, map(str.strip, row), strict=False))
            if cells.get("file"):
                yield rows.line_num, cells["file"], cells.get("expected", "").lower() or "unknown"
            elif any(cells.values()):
                raise BenchError(f"{source}:{rows.line_num}: the column 'file' is empty")
    except csv.Error as error:
        raise BenchError(f"{source}:{rows.line_num}: {error}") from error
