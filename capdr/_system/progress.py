"""How far each engine has come, in memory that the workers share with their parent."""

import logging
import mmap
from collections.abc import Callable, Sequence

LOGGER = logging.getLogger("capdr.progress")
_BYTES_PER_NUMBER = 8


class Progress:
    def __init__(self, engines: Sequence[str]) -> None:
        self._engines = engines
        shared = mmap.mmap(-1, 2 * _BYTES_PER_NUMBER * len(engines))
        self._numbers = memoryview(shared).cast("q")

    def reporter(self, engine: str) -> Callable[[int, int], None]:
        numbers, place = self._numbers, 2 * self._engines.index(engine)

        def report(depth: int, lemmas: int) -> None:
            numbers[place], numbers[place + 1] = depth, lemmas

        return report

    def depths(self) -> dict[str, int]:
        return dict(zip(self._engines, self._numbers[::2], strict=True))

    def __str__(self) -> str:
        rows = zip(self._engines, self._numbers[::2], self._numbers[1::2], strict=True)
        return ", ".join(
            f"{engine} depth {depth}" + (f" ({lemmas} lemmas)" if lemmas else "")
            for engine, depth, lemmas in rows
            if depth or engine == self._engines[0]
        )
