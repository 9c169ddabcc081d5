"""Keeps what is known of each property, and passes each result on as soon as it is there."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from capdr._read.selection import Property
from capdr._run.each.parts import Parts
from capdr._run.result import Result, bounded, with_depth
from capdr._run.results_folder import ResultsFolder
from capdr._system.signals import uninterrupted


class Ledger:
    def __init__(
        self,
        parts: Parts,
        properties: Sequence[Property],
        max_depth: int | None,
        unknown: Callable[[str], Result],
        folder: ResultsFolder | None,
        on_result: Callable[[Result], None] | None,
    ) -> None:
        self.properties = dict.fromkeys(properties)
        self.results: dict[Property, Result] = {}
        self.unknown = unknown
        self.parts, self._max_depth = parts, max_depth
        self._folder, self._on_result = folder, on_result
        self._depths: dict[Property, int] = {}

    @property
    def is_complete(self) -> bool:
        return len(self.results) == len(self.properties)

    @property
    def keeps_files(self) -> bool:
        return self._folder is not None

    def write_models(self) -> None:
        """At the start, since for a large design that takes longer than a run may overshoot."""
        if self._folder:
            self._folder.clear()
            for each in self.properties:
                waiting = self._about(each, self.unknown("it has not been decided"))
                self._folder.open(waiting, self.parts.file(each))
            self._folder.write_table()

    def deepen(self, properties: Iterable[Property], depth: int) -> None:
        for each in (each for each in properties if each in self.properties):
            self._depths[each] = max(depth, self._depths.get(each, depth))
            if self._max_depth is not None and depth >= self._max_depth:
                self.settle([each], bounded(self.unknown(""), self._max_depth))

    def settle(
        self, properties: Iterable[Property], result: Result, waveform: str | None = None
    ) -> None:
        for each in (each for each in properties if each not in self.results):
            with uninterrupted():
                self.results[each] = own = self._about(each, result)
                if self._folder:
                    self._folder.settle(own, waveform)
            if self._on_result:
                self._on_result(own)

    def close(self, reason: str) -> None:
        """The reason is why the rest stays open."""
        self.settle(self.properties, self.unknown(reason))
        if self._folder:
            self._folder.write_table()

    def _about(self, each: Property, result: Result) -> Result:
        if result.verdict == "unknown" and not result.bounded:
            result = with_depth(result, self._depths.get(each))
        return replace(result, model=self.parts.model([each]), subject=each)

    def __str__(self) -> str:
        counts = Counter(result.verdict for result in self.results.values())
        still_open = len(self.properties) - counts["sat"] - counts["unsat"]
        return f"{counts['unsat']} unsat, {counts['sat']} sat, {still_open} open"
