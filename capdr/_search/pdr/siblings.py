"""Guesses the lemmas for the other bits of a word, from the lemmas for two of its bits.

The bits of a word are neighbours in the numbering. The lemmas `v ∨ a3 ∨ ¬b3` and `v ∨ a7 ∨ ¬b7`
differ only in that some literals have moved the same distance. So `v ∨ a8 ∨ ¬b8` is worth a query,
and so is `v ∨ ¬a7 ∨ b7`. A guess that holds saves an obligation and its generalisation, and leads
to the next guess. Like any lemma, it must pass initiation and relative induction.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from functools import partial
from itertools import compress, count
from operator import not_, sub

from capdr._kernel import Cube, System
from capdr._search.pdr.backend import Backend
from capdr._search.pdr.frames import Frames
from capdr._tuning import pdr as tuned
from witness.circuit import FALSE, Circuit

_NEXT_VARIABLE = 2


class Siblings:
    def __init__(self, circuit: Circuit, system: System, backend: Backend, frames: Frames) -> None:
        self._meets_initial = system.meets_initial
        # Localisation ties hidden latches to 0, and a lemma about one would not outlast that.
        rules = zip(circuit.latches, circuit.nexts, circuit.resets, strict=True)
        tied = {latch >> 1 for latch, successor, reset in rules if successor == reset == FALSE}
        self._signals = {*system.state_variables()} - tied
        self._backend, self._frames = backend, frames
        self._by_signs: defaultdict[bytes, deque[Sequence[int]]] = defaultdict(
            partial(deque, maxlen=tuned.LEMMAS_COMPARED)
        )
        self._credit = tuned.FIRST_CREDIT
        """How many more guesses may fail."""

    def add_those_of(self, lemma: Cube, frame: int) -> None:
        self._credit += tuned.CREDIT_PER_LEMMA
        if len(lemma) > tuned.LONGEST_SIBLING:
            return
        literals = lemma.literals()
        alike = self._by_signs[bytes(literal & 1 for literal in literals)]
        for other in alike if self._credit > 0 else ():
            distances = [*map(sub, literals, other)]
            if len({0, *distances}) == 2:
                fixed = [*compress(literals, map(not_, distances))]
                moving = [*compress(literals, distances)]
                if self._walk(fixed, moving, frame):
                    negated = [literal ^ 1 for literal in moving]
                    if self._guess([*fixed, *negated], frame) is not None:
                        self._walk(fixed, negated, frame)
                break
        alike.appendleft(literals)

    def _walk(self, fixed: list[int], moving: list[int], frame: int) -> int:
        """Goes both ways until a guess fails. Returns the number of new lemmas."""
        longest = tuned.LONGEST_WALK if len(moving) > 1 else tuned.LONGEST_WALK_OF_ONE_LITERAL
        total = 0
        for step in (_NEXT_VARIABLE, -_NEXT_VARIABLE):
            end = total + longest
            for distance in count(step, step):
                added = self._guess([*fixed, *(x + distance for x in moving)], frame)
                total += added or 0
                if added is None or total == end:
                    break
        return total

    def _guess(self, literals: list[int], frame: int) -> int | None:
        """None if the cube is no lemma of the frame, and else 1 if it is a new one, or 0."""
        variables = {literal >> 1 for literal in literals}
        if len(variables) < len(literals) or not variables <= self._signals:
            return None
        if self._meets_initial(cube := Cube(literals)):
            return None
        if self._frames.lemmas.blocked_up_to(cube) >= frame:
            return 0
        if (core := self._backend.inductive_core(frame - 1, cube, cube)) is None:
            self._credit -= 1
            return None
        self._credit += tuned.CREDIT_PER_SIBLING
        self._frames.add(core, frame)
        return 1
