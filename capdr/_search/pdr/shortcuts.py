"""Spares generalisation most of its queries on long cubes. Every lemma still passes its guard."""

from collections import Counter
from collections.abc import Sequence

from capdr._kernel import Cube, System
from capdr._search.pdr.backend import Backend

_LONG_CUBE = 30
_SMALLEST_BLOCK = 4
_SHRINK_AFTER_FAILURE = 4

_SHORT_CUBE = 8
_FAILURES_BEFORE_SKIPPING = 3
_RETRY_PERIOD = 8


class Shortcuts:
    def __init__(self, system: System, backend: Backend) -> None:
        self._meets_initial = system.meets_initial
        self._backend = backend
        self._failures_in_a_row: Counter[int] = Counter()

    def delete_blocks(self, cube: Cube, frame: int, order: Sequence[int]) -> Cube:
        """Where cores stay long, single deletions would take a query for each literal."""
        size = len(cube) // 2
        while size >= _SMALLEST_BLOCK and len(cube) > _LONG_CUBE:
            block = {*[literal for literal in order if literal >= 0 and literal in cube][:size]}
            subcube = Cube([literal for literal in cube.literals() if literal not in block])
            core = None
            if block and not self._meets_initial(subcube):
                core = self._backend.inductive_core(frame - 1, subcube, cube)
            if core is None:
                size //= _SHRINK_AFTER_FAILURE
            else:
                cube, size = core, len(core) // 2
        return cube

    def is_hopeless(self, literal: int, cube: Cube) -> bool:
        """Successive lemmas often share most literals, and refuse to give up the same ones."""
        failures = self._failures_in_a_row[literal]
        return (
            failures >= _FAILURES_BEFORE_SKIPPING
            and failures % _RETRY_PERIOD > 0
            and len(cube) > _SHORT_CUBE
        )

    def note(self, literal: int, *, deleted: bool) -> None:
        self._failures_in_a_row[literal] = 0 if deleted else self._failures_in_a_row[literal] + 1
