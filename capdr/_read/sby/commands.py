"""Splits a Yosys script into commands, and a command into options and operands."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from capdr._read.sby.lines import Line

_WORD = re.compile(r'#.*|"[^"]*";*(?!\S)|\S+')


class Command(NamedTuple):
    line: Line
    name: str
    words: list[str]

    def parse(
        self, flags: str, valued: Mapping[str, int] = {}
    ) -> tuple[list[list[str]], list[str]]:
        """Each option with its values, and the other words. An unlisted option is refused.

        `valued` gives the number of values. That of a one-letter option may be joined to it.
        """
        options, operands, words = [], [], iter(self.words)
        for word in words:
            if word in valued:
                values = [value for _, value in zip(range(valued[word]), words, strict=False)]
                if len(values) < valued[word]:
                    raise self.line.error(f"{self.name} {word} lacks a value")
                options.append([word, *values])
            elif word in flags.split():
                options.append([word])
            elif word[:2] in valued:
                options.append([word[:2], word[2:]])
            elif word.startswith("-"):
                raise self.line.unsupported(f"{self.name} {word}")
            else:
                operands.append(word)
        return options, operands

    def refuse_selection(self, operands: list[str]) -> None:
        if operands not in ([], ["*"]):
            raise self.line.unsupported(f"{self.name} on the selection {operands[0]}")


def split_commands(lines: Iterable[Line]) -> Iterator[Command]:
    """A command ends with its line, unless that ends in a backslash, or with a word's `;`."""
    remaining = iter(lines)
    for line in remaining:
        text = line.text.rstrip()
        while text.endswith("\\") and (following := next(remaining, None)):
            text = f"{text[:-1]} {following.text.rstrip()}"
        words: list[str] = []
        for word in [*(word for word in _WORD.findall(text) if word[0] != "#"), ";"]:
            words += filter(None, [word.rstrip(";")])
            if word.endswith(";") and words:
                yield Command(line, words[0], words[1:])
                words = []
