"""Picks the lines of one task from a job, by its tags and its Python blocks."""

import os
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import chdir, redirect_stdout
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from witness import InputError
from witness.text import Cursor, decode, printable, read_bytes

_CODE_BEGIN, _CODE_END = "--pycode-begin--", "--pycode-end--"
_CONDITION = re.compile(r"(~?)([^\s:#]+):\s*(.*)")
_HEADER = re.compile(r"\s*\[\s*(\w+)(?:\s+(.*?))?\s*\]\s*")
_SECTIONS = "tasks options engines script files file cancelledby autotune setup stage"
_PATTERN_CHARACTERS = frozenset("()?*.[]|")


class UnsupportedError(InputError):
    """The job may be right, so this is not the error that an `expect error` means."""


class Line(NamedTuple):
    place: str
    text: str

    def error(self, cause: str) -> InputError:
        return InputError(printable(f"{self.place}: {cause}"))

    def unsupported(self, what: str) -> UnsupportedError:
        advice = "to have Yosys read the job, use capdr-sby as its engine"
        return UnsupportedError(printable(f"{self.place}: {what} is not supported; {advice}"))


@dataclass
class Section:
    name: str
    argument: str
    header: Line
    lines: list[Line] = field(default_factory=list)
    """Without blank lines and comments, except in a `[file]`."""


class JobText:
    """A job as one task sees it, or none. It runs the job's Python, so it belongs in a worker."""

    def __init__(self, path: Path, task: str | None) -> None:
        self.tasks: dict[str, None] = {}
        self.defaults: dict[str, None] = {}
        self.sections: list[Section] = []
        self.has_task = False
        """Whether a line of `[tasks]` names the task, or matches it as a pattern."""
        self._path, self._task = path, task
        self._known_tags: set[str] = set()
        self._tags: set[str] = set()
        self._block_applies: bool | None = None
        text = decode(Cursor(read_bytes(path), str(path)).data).replace("\r\n", "\n")
        numbered = enumerate(text.removesuffix("\n").split("\n"), 1)
        self._read(Line(f"{path}:{number}", line) for number, line in numbered)

    def _read(self, lines: Iterator[Line]) -> None:
        for line in lines:
            if line.text.rstrip() == _CODE_BEGIN:
                self._read(self._output_of(line, lines))
            elif (chosen := self._if_it_applies(line)) is not None:
                self._add(chosen)

    def _output_of(self, begin: Line, lines: Iterator[Line]) -> Iterator[Line]:
        code = []
        for line in lines:
            if line.text.rstrip() == _CODE_END:
                break
            code.append(line)
        else:
            raise begin.error(f"{_CODE_END} is missing")
        output: list[Line] = []

        def add(text: object) -> None:
            output.extend(Line(begin.place, each) for each in str(text).split("\n"))

        names: dict[str, object] = {"task": self._task, "tags": set(self._tags), "output": add}
        names |= {"os": os, "re": re, "sys": sys}  # SymbiYosys's own imports are visible to it.
        try:
            with chdir(self._path.parent), redirect_stdout(sys.stderr):
                exec(compile("\n".join(line.text for line in code), _CODE_BEGIN, "exec"), names)
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            numbers = [frame.lineno for frame in frames if frame.filename == _CODE_BEGIN]
            cause = str(error)
            if isinstance(error, SyntaxError) and not numbers:
                numbers, cause = [error.lineno], error.msg
            culprit = [begin, *code][min(len(code), numbers[-1] or 0) if numbers else 0]
            raise culprit.error(f"the Python code fails: {type(error).__name__}: {cause}") from None
        return iter(output)

    def _if_it_applies(self, line: Line) -> Line | None:
        """The line without its `tag:`. A `tag:` alone governs all lines up to the next, or `--`."""
        if self._block_applies is not None and line.text.rstrip() == "--":
            self._block_applies = None
            return None
        if self._section != "tasks" and (condition := _CONDITION.fullmatch(line.text)):
            negation, tag, rest = condition.groups()
            if tag in self._known_tags:
                applies = (tag in self._tags) != bool(negation)
                if not rest:
                    self._block_applies = applies
                if not rest or not applies:
                    return None
                line = Line(line.place, rest)
            elif self._section != "file":
                raise line.error(f"no line of [tasks] above has the task or tag '{tag}'")
        return None if self._block_applies is False else line

    @property
    def _section(self) -> str | None:
        return self.sections[-1].name if self.sections else None

    def _add(self, line: Line) -> None:
        text, header = line.text.strip(), _HEADER.fullmatch(line.text)
        if header and header[1] in _SECTIONS.split():
            self.sections.append(Section(header[1], header[2] or "", line))
        elif self._section == "file":
            self.sections[-1].lines.append(line)
        elif not text or text.startswith("#"):
            return
        elif header:
            raise line.error(f"there is no section [{header[1]}]")
        elif self._section == "tasks":
            self._declare(line)
        elif self.sections:
            self.sections[-1].lines.append(Line(line.place, text))
        else:
            raise line.error(f"expected a section such as [options], found '{text[:40]}'")

    def _declare(self, line: Line) -> None:
        """`TASK TAG...` or `TASK... : TAG...`."""
        left, colon, right = line.text.partition(":")
        words = left.split()
        names, tags = (words, right.split()) if colon else (words[:1], words[1:])
        if ":" in right:
            raise line.error("a line of [tasks] has at most one colon")
        self._known_tags.update(names, set(tags) - {"default"})
        for name in names:
            if not _PATTERN_CHARACTERS.intersection(name):
                self.tasks[name] = None
                if "default" in tags:
                    self.defaults[name] = None
            try:
                matches = self._task is not None and re.fullmatch(name, self._task)
            except re.error as error:
                raise line.error(f"'{name}' is no regular expression: {error.msg}") from None
            if matches:
                self.has_task = True
                self._tags.update([name], set(tags) - {"default"})
