"""Proof obligations and their queue, which is choice point 2."""

from __future__ import annotations

from dataclasses import dataclass
from heapq import heappop, heappush

from capdr._kernel import Cube, LemmaIndex
from capdr._ranking.ranker import Ranker
from capdr._reduce.counterexample import Counterexample
from capdr._tuning import pdr as tuned


@dataclass(slots=True)
class Obligation:
    """With these inputs, every state of the cube steps into the successor's, or else is bad."""

    frame: int
    cube: Cube
    inputs: Cube
    successor: Obligation | None = None
    depth: int = 0
    awaited: bool = False
    """Whether the successor is not ready until this obligation is blocked."""
    attempts: float = 0.0
    """How often a predecessor was found, fading as the obligation moves to later frames."""
    requeues: int = 0
    first_ticket: int = 0
    age: int = 0
    """How many obligations were queued between its first and its latest turn in the queue."""

    def facts(self) -> tuple[int, int, float, int, int, bool]:
        return self.frame, self.depth, self.attempts, self.requeues, self.age, self.awaited

    def wait_for(self, predecessor: Cube, inputs: Cube) -> Obligation:
        """The obligation to block a predecessor first."""
        self.attempts += 1
        return Obligation(self.frame - 1, predecessor, inputs, self, self.depth + 1, awaited=True)

    def counterexample(self) -> Counterexample:
        """Precondition: the cube meets the reset states."""
        inputs = []
        step: Obligation | None = self
        while step:
            inputs.append(step.inputs.literals())
            step = step.successor
        return Counterexample(self.cube.literals(), inputs)


class ObligationQueue:
    """Serves in the ranker's order, except that now and then a turn is the oldest's."""

    def __init__(
        self, ranker: Ranker, lemmas: LemmaIndex | None = None, *, follow_blocked: bool = True
    ) -> None:
        """Given the lemmas, it keeps back obligations that they are known to block, and traps."""
        self._lemmas = lemmas
        self._follow_blocked = follow_blocked
        self._priority = ranker.obligation_priority
        self.ready: dict[int, Obligation] = {}
        """By ticket, oldest first. One that is taken from here leaves the queue."""
        self._heap: list[tuple[tuple[float, ...], int]] = []
        self._parked: dict[Cube | None, list[Obligation]] = {}
        """By a lemma of the top frame that blocks them."""
        self._followed: dict[Cube, Obligation] = {}
        self._top = 0
        self._added = 0
        self._served = 0

    def open_frame(self, top: int) -> None:
        """Parked obligations return only if their lemma has fallen behind.

        A deep proof has thousands of them and hundreds of frames, and most lemmas keep up.
        """
        blocked, self._top = self._top, top
        for lemma in [*self._parked]:
            if self._lemmas is not None and lemma is not None:
                blocked = self._lemmas.blocked_up_to(lemma)
            if blocked < top:
                for obligation in self._parked.pop(lemma):
                    self._follow(obligation, blocked)

    def add(self, obligation: Obligation) -> None:
        self._added += 1
        if obligation.first_ticket:
            obligation.requeues += 1
            obligation.age = self._added - obligation.first_ticket
        else:
            obligation.first_ticket = self._added
        self.ready[self._added] = obligation
        heappush(self._heap, (self._priority(obligation), self._added))

    def blocked(self, obligation: Obligation, frame: int) -> None:
        """Following a blocked cube to later frames finds traces that are longer than the frames."""
        if obligation.awaited and obligation.successor:
            obligation.awaited = False
            if not self._is_trap(obligation.successor):
                self.add(obligation.successor)
        if not self._follow_blocked:
            return
        # Under an unlucky order, copies of one cube would double with every frame.
        if self._followed.setdefault(obligation.cube, obligation) is not obligation:
            return
        if frame < self._top:
            self._follow(obligation, frame)
        else:
            lemma = None if self._lemmas is None else self._lemmas.subsuming(obligation.cube, frame)
            self._parked.setdefault(lemma, []).append(obligation)

    def _is_trap(self, obligation: Obligation) -> bool:
        """Behind a comparator, one cube can have a predecessor for every value of a word.

        No frame needs it blocked if its run is longer than they are.
        """
        return (
            self._lemmas is not None
            and obligation.attempts > tuned.MOST_OPTIONAL_ATTEMPTS
            and obligation.frame + obligation.depth > self._top
        )

    def _follow(self, obligation: Obligation, frame: int) -> None:
        obligation.attempts *= tuned.ATTEMPT_DECAY_PER_FRAME ** (frame + 1 - obligation.frame)
        obligation.frame = frame + 1
        self.add(obligation)

    def pop(self) -> Obligation | None:
        if not self.ready:
            self._heap.clear()
            return None
        self._served += 1
        if self._served % tuned.FAIRNESS_PERIOD == 0:
            return self.ready.pop(next(iter(self.ready)))
        while (obligation := self.ready.pop(heappop(self._heap)[1], None)) is None:
            pass
        return obligation
