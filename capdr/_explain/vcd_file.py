"""Writes VCD, in which dots in names make the hierarchy."""

import io
import re
from collections.abc import Iterable
from pathlib import PurePath
from typing import Any

from vcd import VCDWriter
from vcd.writer import Variable

FAILURE = "capdr_failure"
_LOOP = "capdr_loop"
_NANOSECONDS_PER_STEP = 10


class VcdFile:
    def __init__(self, model_name: str, comment: str, loop_start: int | None) -> None:
        self._text = io.StringIO()
        comment = comment.replace("$", "_")
        self._writer = VCDWriter(self._text, timescale="1 ns", date="", comment=comment)
        self._top = _identifier(PurePath(model_name).stem)
        self._taken: set[tuple[str, ...]] = set()
        self._loop = None if loop_start is None else (self.add(_LOOP, "", 1), loop_start)

    def add(self, name: str, bit_range: str, width: int) -> Variable[Any]:
        """Without a width, its values are words of text."""
        *scope, leaf = map(_identifier, name.split("."))
        while (*scope, leaf) in self._taken:
            leaf += "_"
        self._taken.add((*scope, leaf))
        kind = "wire" if width else "string"
        return self._writer.register_var([self._top, *scope], leaf + bit_range, kind, width or None)

    def write(
        self, step: int, values: Iterable[tuple[Variable[Any], int | str]], *, late: bool = False
    ) -> None:
        """At the step's start, or late in its middle."""
        time = _NANOSECONDS_PER_STEP * (2 * step + late) // 2
        if self._loop:
            self._writer.change(self._loop[0], time, step >= self._loop[1])
        for variable, value in values:
            self._writer.change(variable, time, value)

    def close(self, steps: int) -> str:
        self._writer.close(_NANOSECONDS_PER_STEP * steps)
        return self._text.getvalue()


def _identifier(name: str) -> str:
    """VCD has no quoting, and viewers take brackets for a range of bits."""
    return re.sub(r"[^!-#%-~]", "_", name).replace("[", "(").replace("]", ")") or "_"
