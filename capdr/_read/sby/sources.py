"""The Verilog files that a script reads, and the macros that each of them sees.

The front end reads all files as one text. Yosys gives each command its own `-D`, and `FORMAL` or
`SYNTHESIS` by its options. So a file that sets the macros goes before each command's files.
"""

import glob
import logging
import os
import re
from pathlib import Path

from capdr._read.sby.commands import Command
from capdr._read.sby.lines import Line
from witness.text import Cursor, decode, read_bytes

LANGUAGES = ("-vlog95", "-vlog2k", "-sv2005", "-sv2009", "-sv2012", "-sv2017", "-sv", "-formal")
_CHANGING_CHECKS = "-noassert -noassume -norestrict -assume-asserts -assert-assumes"
_READ_FLAGS = (
    f"{_CHANGING_CHECKS} -sv -formal -nosynthesis -defer -nodisplay -nomem2reg -mem2reg -noopt"
    " -noautowire -noblackbox -nodpi -specify -debug"
)
_MACRO = re.compile(r"([A-Za-z_][\w$]*)(?:=(.*[^\\]|))?", re.ASCII)
_MODULE = re.compile(r'//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\\n])*"|\bmodule\s+(?:automatic\s+)?(\w+)')
_BEYOND_ITS_FILE = re.compile(r"^\s*`include|:\s*restrict\b", re.MULTILINE)

_log = logging.getLogger(__name__)


def text_of(file: str) -> str:
    return decode(Cursor(read_bytes(file), file).data)


class Sources:
    def __init__(self, base: Path) -> None:
        self.files: list[str] = []
        self.include_folders: list[str] = []
        self.is_verific = False
        """Whether the script asks for that parser, which defines the macro VERIFIC."""
        self.is_deferred = False
        """Whether some module is not elaborated before `hierarchy`."""
        self._base = base
        self._defaults: list[str] = []
        self._shared: dict[str, str] = {}
        self._in_force: dict[str, str] = {}

    def read(self, command: Command) -> None:
        first, *rest = command.words or [""]
        if first in LANGUAGES:
            options, files = command._replace(words=rest).parse("", {"-D": 1, "-I": 1})
            self.is_deferred = True
            self._add(command.line, [[first], *options], files)
        elif first == "-define":
            self._shared |= _macros(command.line, rest)
        elif first == "-undef":
            self._undefine(command.line, rest)
        elif first == "-incdir":
            self._include(rest)
        elif first in ("-verific", "-noverific"):
            self.is_verific = first == "-verific"
        else:
            raise command.line.unsupported(f"{command.name} {first}")

    def read_verilog(self, command: Command) -> list[tuple[str, str]]:
        """Returns each option that changes checks, with each file that it is for."""
        command = command._replace(words=[*self._defaults, *command.words])
        options, words = command.parse(_READ_FLAGS, {"-D": 1, "-I": 1})
        self.is_deferred |= ["-defer"] in options
        files = self._add(command.line, options, words)
        flags = [option[0] for option in options if option[0] in _CHANGING_CHECKS.split()]
        if flags and any(_BEYOND_ITS_FILE.search(text_of(file)) for file in files):
            raise command.line.unsupported(f"{flags[0]} with an `include or a labelled restrict")
        return [(flag, file) for flag in flags for file in files]

    def verilog_defines(self, command: Command) -> None:
        options, operands = command.parse("-list", {"-D": 1, "-U": 1})
        command.refuse_selection(operands)
        for flag, *values in options:
            if flag == "-D":
                self._shared |= _macros(command.line, values)
            else:
                self._undefine(command.line, values)

    def verilog_defaults(self, command: Command) -> None:
        match command.words:
            case ["-add", *options]:
                self._defaults += options
            case ["-clear"]:
                self._defaults = []
            case _:
                raise command.line.unsupported(" ".join([command.name, *command.words[:1]]))

    def modules(self) -> set[str]:
        return {name for file in self.files for name in _MODULE.findall(text_of(file)) if name}

    def find(self, line: Line, word: str) -> list[str]:
        path = self._located(word)
        files = [path] if os.path.isfile(path) else sorted(glob.glob(path))  # noqa: PTH113, PTH207
        if not files:
            raise line.error(f"cannot find {word}; is it listed in [files]?")
        return files

    def _located(self, word: str) -> str:
        """SymbiYosys runs the script two folders below the job."""
        path = word.strip('"').replace("\0", "")
        if os.path.normpath(path).split(os.sep)[:2] == ["..", ".."]:  # noqa: PTH206
            return os.path.normpath(self._base / "task" / "src" / path)
        return os.path.normpath(path)

    def _include(self, words: list[str]) -> None:
        """Yosys does not mind a folder that is missing."""
        self.include_folders += filter(os.path.isdir, map(self._located, words))

    def _undefine(self, line: Line, names: list[str]) -> None:
        """Also what a source file has defined."""
        for name in _macros(line, names):
            self._shared.pop(name, None)
            self._in_force.setdefault(name, "")

    def _add(self, line: Line, options: list[list[str]], words: list[str]) -> list[str]:
        if not words:
            raise line.error("the command names no file")
        macros = {"YOSYS": "1", "VERIFIC": "1"} if self.is_verific else {"YOSYS": "1"}
        if ["-formal"] in options:
            macros["FORMAL"] = "1"
        elif ["-nosynthesis"] not in options:
            macros["SYNTHESIS"] = "1"
        macros |= _macros(line, [option[1] for option in options if option[0] == "-D"])
        self._include([option[1] for option in options if option[0] == "-I"])
        self._switch_to(macros | self._shared)
        files = [file for word in words for file in self.find(line, word)]
        self.files += files
        return files

    def _switch_to(self, macros: dict[str, str]) -> None:
        changed = sorted({name for name, _ in macros.items() ^ self._in_force.items()})
        lines = [f"`undef {name}\n" for name in changed]
        lines += [f"`define {name} {macros[name]}\n" for name in changed if name in macros]
        if lines:
            self.files.append(f".macros-{len(self.files)}.sv")
            Path(self.files[-1]).write_text("".join(lines), "utf-8")
        self._in_force = macros


def _macros(line: Line, words: list[str]) -> dict[str, str]:
    """A macro without a value is empty, as in Yosys."""
    macros = {}
    for word in words:
        if match := _MACRO.fullmatch(word):
            macros[match[1]] = match[2] or ""
        else:
            _log.warning("%s", line.error(f"'{word}' names no macro, and so does nothing"))
    return macros
