"""Moves lemmas to later frames, which is choice point 3."""

from capdr._kernel import INFINITY, Cube
from capdr._pdr.backend import Backend
from capdr._pdr.frames import Frames
from capdr._pdr.generalise import Generaliser
from capdr._ranking.ranker import Ranker
from capdr._tune import T

_CTP = T("CTP", 0)
_INF = T("INF", 1)


class Pusher:
    def __init__(
        self, backend: Backend, frames: Frames, ranker: Ranker, generaliser: Generaliser
    ) -> None:
        self._backend = backend
        self._frames = frames
        self._ranker = ranker
        self._generaliser = generaliser

    def push(self) -> int | None:
        """Pushes towards the top frame. Returns a frame that then equals the next, if any does."""
        frames, lemmas = self._frames, self._frames.lemmas
        for frame in range(frames.lowest_changed, frames.top):
            for cube in self._ranker.order_pushes(lemmas.at(frame), frame):
                if lemmas.holds(cube, frame):
                    self._push_lemma(cube, frame)
        if _INF:
            self._promote()
        frames.lowest_changed = frames.top
        return next((frame for frame in range(1, frames.top) if not lemmas.count(frame)), None)

    def _push_lemma(self, cube: Cube, frame: int) -> None:
        for attempt in range(_CTP + 1):
            if (core := self._backend.inductive_core(frame, cube, cube)) is not None:
                self._frames.add(core, frame + 1)
                return
            if attempt == _CTP or not self._generaliser.block_model(frame, 1):
                return

    def _promote(self) -> None:
        frames, lemmas = self._frames, self._frames.lemmas
        tried: set[tuple[int, ...]] = set()
        for first in self._ranker.order_pushes(lemmas.at(frames.top), frames.top):
            if not lemmas.holds(first, frames.top) or tuple(first.literals()) in tried:
                continue
            path = [first]
            while path:
                cube = path[-1]
                tried.add(tuple(cube.literals()))
                if self._backend.inductive_core(INFINITY, cube, cube) is not None:
                    frames.add(path.pop(), INFINITY)
                    continue
                helper = lemmas.subsuming(self._backend.lift(False)[0], frames.top)
                if helper is None or tuple(helper.literals()) in tried:
                    break
                path.append(helper)
