"""Spares generalisation most of its queries on long cubes. Every lemma still passes its guard.

A long cube first loses whole blocks of literals, in the ranker's order, and so does any cube after
a streak of single deletions. A literal whose last deletions all failed is tried only now and then.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from capdr._kernel import Cube, System
from capdr._search.pdr.backend import Backend
from capdr._tuning import pdr as tuned


class Shortcuts:
    def __init__(self, system: System, backend: Backend) -> None:
        self._meets_initial = system.meets_initial
        self._backend = backend
        self._failures_in_a_row: Counter[int] = Counter()

    def delete_blocks(self, cube: Cube, frame: int, order: Sequence[int]) -> Cube:
        """Where cores stay long, single deletions would take a query for each literal."""
        size = len(cube) // 2
        while size >= tuned.SMALLEST_BLOCK and len(cube) > tuned.LONG_CUBE:
            if (core := self._without_block(cube, frame, order, size)) is None:
                size //= tuned.SHRINK_AFTER_FAILURE
            else:
                cube, size = core, len(core) // 2
        return cube

    def gallop(self, cube: Cube, frame: int, order: Sequence[int]) -> Cube:
        """After a streak of single deletions, the blocks grow until one holds a needed literal."""
        size, growing = tuned.SMALLEST_BLOCK, True
        while (size := min(size, len(cube) // 2)) >= tuned.SMALLEST_BLOCK:
            if (core := self._without_block(cube, frame, order, size)) is None:
                growing = False
            else:
                cube = core
            size = 2 * size if growing else size // 2
        return cube

    def _without_block(
        self, cube: Cube, frame: int, order: Sequence[int], size: int
    ) -> Cube | None:
        block = {*islice((literal for literal in order if literal >= 0 and literal in cube), size)}
        subcube = Cube([literal for literal in cube.literals() if literal not in block])
        if not block or self._meets_initial(subcube):
            return None
        return self._backend.inductive_core(frame - 1, subcube, cube)

    def is_hopeless(self, literal: int, cube: Cube) -> bool:
        """Successive lemmas often share most literals, and refuse to give up the same ones."""
        failures = self._failures_in_a_row[literal]
        return (
            failures >= tuned.FAILURES_BEFORE_SKIPPING
            and failures % tuned.RETRY_PERIOD > 0
            and len(cube) > tuned.SHORT_CUBE
        )

    def note(self, literal: int, *, deleted: bool) -> None:
        self._failures_in_a_row[literal] = 0 if deleted else self._failures_in_a_row[literal] + 1
