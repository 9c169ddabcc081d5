"""The lists of files and options that simulators take with `-f`."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from witness import InputError
from witness.text import Cursor, decode, printable, read_bytes

_COMMENT_OR_WORD = re.compile(r'(?://|#).*|/\*(?s:.*?)\*/|\\\n|((?:"[^"\n]*"|\S)+)')
_VARIABLE = re.compile(r"\$(?:(\w+)|\{(\w+)\}|\((\w+)\))")
_OPTION = re.compile(r"(-[DIU])(.+)|(--top|--top-module)=(.+)")
_TAKES_VALUE = ("-f", "-F", "-v", "-I", "-D", "-U", "-top", "--top", "--top-module")
_WITHOUT_EFFECT = ("-sv", "-sverilog", "+v2k")
PLUS_OPTIONS = ("+incdir+", "+define+")


@dataclass
class Arguments:
    """What the command line and its files say of a design."""

    sources: list[Path] = field(default_factory=list)
    include_folders: list[Path] = field(default_factory=list)
    defines: list[str] = field(default_factory=list)
    undefines: list[str] = field(default_factory=list)
    top: str | None = None
    _open_files: list[Path] = field(default_factory=list)

    def add_plus_option(self, word: str, base: Path) -> None:
        _, name, *values = re.findall(r'^|(?:"[^"]*"|[^+])+', word)
        if name == "define":
            self.defines += values
        else:
            self.include_folders += (_path(base, value) for value in values)

    def add_file(self, path: Path, base: Path) -> None:
        """Relative paths in it start from the base."""
        text = decode(Cursor(read_bytes(path), str(path)).data)
        self._open_files.append(path.resolve())
        words = _words(path, text)
        for place, word in words:
            option, value = word, None
            if joined := _OPTION.fullmatch(word):
                option, value = filter(None, joined.groups())
            elif word in _TAKES_VALUE and (value := next(words, (place, None))[1]) is None:
                raise InputError(printable(f"{place}: {word} needs a value"))
            if value is not None:
                self._add_option(place, option, value, base)
            elif word.startswith(PLUS_OPTIONS):
                self.add_plus_option(word, base)
            elif not word.startswith(("-", "+")):
                self.sources.append(_existing(place, base, word))
            elif word not in _WITHOUT_EFFECT and not word.startswith("+libext+"):
                raise InputError(printable(f"{place}: the option {word} is not supported"))
        self._open_files.pop()

    def _add_option(self, place: str, option: str, value: str, base: Path) -> None:
        match option:
            case "-f" | "-F":
                if (path := _existing(place, base, value)).resolve() in self._open_files:
                    raise InputError(printable(f"{place}: {path} includes itself"))
                self.add_file(path, path.parent if option == "-F" else Path())
            case "-v":
                self.sources.append(_existing(place, base, value))
            case "-I":
                self.include_folders.append(_path(base, value))
            case "-D":
                self.defines.append(value)
            case "-U":
                self.undefines.append(value)
            case _:
                self.top = value


def _words(path: Path, text: str) -> Iterator[tuple[str, str]]:
    """Each with its place, and with its environment variables replaced."""
    line, counted = 1, 0
    for match in _COMMENT_OR_WORD.finditer(text):
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        if word := match[1]:
            place = f"{path}:{line}"
            if not word.isprintable():
                raise InputError(printable(f"{place}: '{word[:40]}' is no path or option"))
            for name in map("".join, _VARIABLE.findall(word)):
                if name not in os.environ:
                    raise InputError(printable(f"{place}: the variable {name} is not set"))
            word = _VARIABLE.sub(lambda found: os.environ["".join(found.groups(""))], word)
            yield place, word[1:-1] if re.fullmatch(r'"[^"]*"', word) else word


def _path(base: Path, word: str) -> Path:
    """A list that was written on Windows has backslashes."""
    path = base / word.replace('"', "")
    return path if os.path.exists(path) else Path(str(path).replace("\\", "/"))  # noqa: PTH110


def _existing(place: str, base: Path, word: str) -> Path:
    if not os.path.isfile(path := _path(base, word)):  # noqa: PTH113
        raise InputError(printable(f"{place}: cannot find the file {path}"))
    return path
