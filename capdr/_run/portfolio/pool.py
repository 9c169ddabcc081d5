"""Lets PDR workers on one circuit use each other's lemmas, through shared memory.

Each member appends to a shelf of its own and takes no lock, so any may be killed at any time.
"""

import mmap
from array import array
from collections.abc import Iterator, Sequence
from contextlib import suppress

from capdr._search.task import Lemma, Trade

_SHELF_BYTES = 1 << 27  # Only the pages that are written take memory.


class _Shelf:
    """How many numbers it holds; then the frame, length and literals of each lemma."""

    def __init__(self, size: int) -> None:
        self._numbers = memoryview(mmap.mmap(-1, size)).cast("i")
        self._full = False

    def __len__(self) -> int:
        return self._numbers[0]

    def append(self, lemmas: Sequence[Lemma]) -> None:
        batch = array("i")
        for frame, literals in lemmas:
            batch.fromlist([frame, len(literals), *literals])
        end = len(self) + len(batch)
        # Later lemmas may rest on those that did not fit, so they must stay out too.
        self._full |= end >= len(self._numbers)
        if not self._full:
            self._numbers[len(self) + 1 : end + 1] = batch
            self._numbers[0] = end

    def read(self, start: int, end: int) -> Iterator[Lemma]:
        while start < end:
            frame, length = self._numbers[start + 1 : start + 3]
            start += 2 + length
            yield frame, self._numbers[start + 1 - length : start + 1].tolist()


class LemmaPool:
    def __init__(self, members: Sequence[str], shelf_bytes: int = _SHELF_BYTES) -> None:
        """A lone member, or a process short of address space, goes without trading."""
        self._shelves: dict[str, _Shelf] = {}
        if len(members) > 1:
            with suppress(OSError):
                self._shelves = {member: _Shelf(shelf_bytes) for member in members}

    def trader(self, member: str) -> Trade | None:
        if member not in self._shelves:
            return None
        shelves, own = [*self._shelves.values()], [*self._shelves].index(member)
        seen = [0] * len(shelves)

        def trade(news: Sequence[Lemma]) -> list[Lemma]:
            if news:
                shelves[own].append(news)
                seen[own] = len(shelves[own])
            # A lemma may rest on any older one, so the ends must all be those of one instant.
            starts = seen.copy()
            while (ends := [*map(len, shelves)]) != seen:
                seen[:] = ends
            spans = zip(shelves, starts, ends, strict=True)
            return [lemma for shelf, start, end in spans for lemma in shelf.read(start, end)]

        return trade
