"""Follows a task's Yosys script, to learn which design it describes.

A command is either understood, or known to leave the meaning as it is, or refused.
"""

import logging
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from capdr._read.design import Design
from capdr._read.sby.commands import Command, split_commands
from capdr._read.sby.lines import Line
from capdr._read.sby.sources import LANGUAGES, Sources, text_of
from witness.text import printable

_KINDS = ("assert", "assume", "cover", "live", "fair")
_CONVERSIONS = "-assert2assume -assume2assert"
_WITHOUT_EFFECT = re.compile(
    r"(proc|opt|memory|write)(_\w+)?|flatten|clean|wreduce|check|stat|log|echo|ls|dump|show|dffunmap"
    r"|simplemap|aigmap|pmuxtree|bmuxmap|demuxmap|splitnets|alumacc|share|peepopt|autoname|uniquify"
)
_HIERARCHY_FLAGS = "-check -simcheck -smtcheck -purge_lib -auto-top -nokeep_prints"
_PREP_FLAGS = "-auto-top -flatten -nomem -rdff -nordff -nokeepdc -ifx -memx"
_IMPORT_FLAGS = "-import -flatten -extnets -v -vv -k -n -L"
_MOST_NESTED_SCRIPTS = 16

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Change:
    """What `chformal`, or an option of `read_verilog`, does to the design's checks."""

    action: str
    """`remove`, `early`, `skip`, or the kind that the checks become."""
    kinds: tuple[str, ...]
    steps: int = 0
    names: str = ".*"
    """A regular expression for the names of the checks."""


class Script:
    def __init__(self, lines: Iterable[Line], base: Path, *, multiclock: bool) -> None:
        """Precondition: the working directory has the task's files. `base` has the job."""
        self.changes: list[Change] = []
        self.multiclock = multiclock
        self._sources = Sources(base)
        self._top: str | None = None
        self._parameters: list[tuple[Line, list[str], str, str]] = []
        """Each with the patterns of its modules, its name and its value."""
        self._cuts: list[tuple[Line, str, str]] = []
        self._black_boxes: list[str] = []
        self._is_elaborated = self._is_changed = False
        self._nesting = 0
        self._follow(lines)

    def design(self, job: Path) -> Design:
        whole, modules = Line(str(job), ""), self._sources.modules()
        if not self._sources.files:
            raise whole.error("[script] reads no Verilog file")
        top = self._top or (min(modules) if len(modules) == 1 else None)
        parameters = {}
        for line, patterns, name, value in self._parameters:
            chosen = {m for m in {*modules, top} for p in patterns if m and fnmatchcase(m, p)}
            if chosen - {top}:
                raise line.unsupported("chparam on a module other than the top")
            if chosen:
                parameters[name] = value
            else:
                _log.warning("%s", line.error("chparam selects no module, and so does nothing"))
        for line, module, _ in self._cuts:
            if module != top:
                raise line.unsupported("cutpoint in a module other than the top")
        try:
            return Design(
                self._sources.files,
                top=top,
                include_folders=self._sources.include_folders,
                parameters=parameters,
                undefines=["FORMAL", "YOSYS"],  # The sources define them where Yosys would.
                black_boxes=self._black_boxes,
                cuts=[name for _, _, name in self._cuts],
                clocking="multiple" if self.multiclock else "single",
            )
        except ValueError as error:
            raise whole.error(str(error)) from None

    def _follow(self, lines: Iterable[Line]) -> None:
        handlers: dict[str, Callable[[Command], None]] = {
            "read": self._read,
            "read_verilog": self._read_verilog,
            "verific": self._verific,
            "verilog_defines": self._sources.verilog_defines,
            "verilog_defaults": self._sources.verilog_defaults,
            "hierarchy": self._hierarchy,
            "prep": self._prep,
            "chparam": self._chparam,
            "chformal": self._chformal,
            "cutpoint": self._cutpoint,
            "blackbox": self._blackbox,
            "script": self._script,
        }
        for command in split_commands(lines):
            if command.name in handlers:
                handlers[command.name](command)
            elif (command.name, command.words) == ("clk2fflogic", []):
                self.multiclock = True
            elif not self._is_without_effect(command):
                raise command.line.unsupported(f"the command {printable(command.name)[:40]}")

    def _is_without_effect(self, command: Command) -> bool:
        words = set(command.words)
        match command.name:
            case "async2sync":
                return not self.multiclock
            case "techmap":
                return not words
            case "setundef":
                return words - {"-undriven"} == {"-anyseq"}
            case "select":
                return any(
                    word.startswith(("-assert", "-list", "-count", "-clear")) for word in words
                )
        return bool(_WITHOUT_EFFECT.fullmatch(command.name))

    def _read(self, command: Command) -> None:
        self._refuse_after_change(command)
        self._sources.read(command)

    def _read_verilog(self, command: Command) -> None:
        self._refuse_after_change(command)
        for flag, file in self._sources.read_verilog(command):
            label = r"(.*\.)?restrict(#\d+)?" if flag == "-norestrict" else ".*"
            action = {"-assume-asserts": "assume", "-assert-assumes": "assert"}.get(flag, "remove")
            kind = "assert" if flag in ("-noassert", "-assume-asserts") else "assume"
            names = rf"{label} at {re.escape(file)}:\d+.*"
            self.changes.append(Change(action, (kind,), names=names))

    def _refuse_after_change(self, command: Command) -> None:
        if self._is_changed:
            raise command.line.unsupported(f"{command.name} after chformal")

    def _verific(self, command: Command) -> None:
        first, *rest = command.words or [""]
        renamed = {"-vlog-define": "-define", "-vlog-undef": "-undef", "-vlog-incdir": "-incdir"}
        if first == "-import":
            options, tops = command.parse(_IMPORT_FLAGS, {"-chparam": 2})
            self._elaborate(command, [*(["-top", top] for top in tops), *options])
        elif first in renamed or first in LANGUAGES:
            self._sources.is_verific = True
            self._read(command._replace(words=[renamed.get(first, first), *rest]))
        elif first not in ("-set-error", "-set-warning", "-set-info", "-set-ignore"):
            raise command.line.unsupported(f"verific {first}")

    def _hierarchy(self, command: Command) -> None:
        options, operands = command.parse(_HIERARCHY_FLAGS, {"-top": 1, "-chparam": 2})
        command.refuse_selection(operands)
        self._elaborate(command, options)

    def _prep(self, command: Command) -> None:
        options, operands = command.parse(_PREP_FLAGS, {"-top": 1})
        command.refuse_selection(operands)
        self._elaborate(command, options)

    def _elaborate(self, command: Command, options: list[list[str]]) -> None:
        self._is_elaborated = True
        for _, top in (option for option in options if option[0] == "-top"):
            if self._top not in (None, top := top.removeprefix("\\")):
                raise command.line.unsupported(f"a second top module, {top},")
            self._top = top
        for _, name, value in (option for option in options if option[0] == "-chparam"):
            if not self._top:
                raise command.line.error("-chparam needs -top")
            self._parameters.append((command.line, [self._top], name, value))

    def _chparam(self, command: Command) -> None:
        options, patterns = command.parse("-list", {"-set": 2})
        patterns = [pattern.removeprefix("$abstract").removeprefix("\\") for pattern in patterns]
        if odd := [pattern for pattern in patterns if re.search(r"[%@:/]", pattern)]:
            command.refuse_selection(odd)
        for _, name, value in (option for option in options if option[0] == "-set"):
            self._parameters.append((command.line, patterns or ["*"], name, value))

    def _chformal(self, command: Command) -> None:
        flags = " ".join([*(f"-{kind}" for kind in _KINDS), _CONVERSIONS, "-remove -early -lower"])
        options, operands = command.parse(flags, {"-skip": 1})
        command.refuse_selection(operands)
        if self._sources.is_deferred and not self._is_elaborated:
            raise command.line.unsupported("chformal before hierarchy or prep")
        self._is_changed = True
        kinds = tuple(option[0][1:] for option in options if option[0][1:] in _KINDS) or _KINDS
        for flag, *values in options:
            if flag in _CONVERSIONS.split():
                old, new = flag[1:].split("2")
                self.changes.append(Change(new, (old,) if old in kinds else ()))
            elif values and not re.fullmatch(r"[0-9]{1,4}", values[0]):
                raise command.line.error(f"-skip needs a number below 10000, not '{values[0]}'")
            elif flag in ("-remove", "-early", "-skip"):
                self.changes.append(Change(flag[1:], kinds, int(values[0]) if values else 0))

    def _cutpoint(self, command: Command) -> None:
        options, selection = command.parse("-blackbox")
        self._black_boxes += ["*"] * len(options)
        for word in selection or ([] if options else ["of everything"]):
            if not (match := re.fullmatch(r"(\w+)/(?:[cwn]:)?([\w.]+)", word)):
                raise command.line.unsupported(f"cutpoint {word}")
            self._cuts.append((command.line, match[1], match[2]))

    def _blackbox(self, command: Command) -> None:
        for word in command.parse("")[1] or ["of everything"]:
            if not re.fullmatch(r"\w+", word):
                raise command.line.unsupported(f"blackbox {word}")
            self._black_boxes.append(word)

    def _script(self, command: Command) -> None:
        _, words = command.parse("")
        if len(words) != 1 or self._nesting == _MOST_NESTED_SCRIPTS:
            raise command.line.unsupported("a script with labels, or one that runs itself,")
        for file in self._sources.find(command.line, words[0]):
            numbered = enumerate(text_of(file).split("\n"), 1)
            self._nesting += 1
            self._follow(Line(f"{file}:{number}", text) for number, text in numbered)
            self._nesting -= 1
