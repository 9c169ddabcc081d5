"""The frames: every lemma is stored once, at its highest frame, and mirrored in the back end."""

from collections.abc import Sequence

from capdr._kernel import Cube, LemmaIndex
from capdr._search.pdr.backend import Backend
from capdr._search.task import Lemma


class Frames:
    def __init__(self, backend: Backend, variable_count: int) -> None:
        self._backend = backend
        self.lemmas = LemmaIndex(variable_count)
        self.facts: list[Cube] = []
        """These are excluded from all frames, and are no part of the proof."""
        self.top = 0
        self.lowest_changed = 1
        """No frame below this one has gained a lemma since the last round of pushing."""
        self.news: list[Lemma] | None = None
        """If a list, it collects the lemmas that are added."""

    def extend(self) -> None:
        self._backend.add_frame()
        self.top += 1
        for cube in self.facts:
            self._backend.add_lemma(cube, self.top, self.top)

    def add_fact(self, cube: Cube) -> None:
        self.facts.append(cube)
        if self.top:
            self._backend.add_lemma(cube, 1, self.top)
            self.lowest_changed = 1

    def add(self, cube: Cube, frame: int) -> None:
        """Precondition: the cube excludes the reset states and is inductive relative to frame-1."""
        first = self.lemmas.add(cube, frame) + 1
        if first <= frame:
            self._backend.add_lemma(cube, first, frame)
            self.lowest_changed = min(self.lowest_changed, frame)
            if self.news is not None:
                self.news.append((frame, cube.literals()))

    def adopt(self, lemmas: Sequence[Lemma]) -> None:
        """Takes another PDR's lemmas without queries, and catches up with its top frame.

        That is sound if all that they rest on is here too, since the frames of two PDRs, conjoined
        one by one, are again frames.
        """
        for frame, literals in lemmas:
            while self.top < frame:
                self.extend()
            if self.lemmas.blocked_up_to(cube := Cube(literals)) < frame:
                self.add(cube, frame)

    def inherit(self, other: "Frames") -> None:
        while self.top < other.top:
            self.extend()
        for frame in range(self.top, 0, -1):
            for cube in other.lemmas.at(frame):
                self.add(cube, frame)

    def add_highest(self, cube: Cube, frame: int, *, leap: bool) -> int:
        """Adds a lemma that holds at the frame as high as it will go, and returns how high."""
        inductive_core = self._backend.inductive_core
        highest, stride = self.top, 1
        while frame < highest:
            # A higher frame is weaker, so one query answers for all that it leaps over.
            target = min(frame + stride, highest)
            if (core := inductive_core(target - 1, cube, cube)) is None:
                highest, stride = target - 1, max(1, (target - frame) // 2)
                continue
            cube, frame = core, target
            if leap:
                stride = 2 * stride if highest == self.top else (highest - frame + 1) // 2
        self.add(cube, frame)
        return frame

    def cubes_above(self, frame: int) -> list[Cube]:
        return [cube for later in range(frame + 1, self.top + 1) for cube in self.lemmas.at(later)]
