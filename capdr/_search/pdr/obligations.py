"""Proof obligations and their queue, which is choice point 2."""

from __future__ import annotations

from dataclasses import dataclass
from heapq import heappop, heappush

from capdr._kernel import Cube
from capdr._ranking.ranker import Ranker
from capdr._search.answer import Counterexample

FAIRNESS_PERIOD = 1000
_ATTEMPT_DECAY_PER_FRAME = 0.6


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
    """Serves in the ranker's order, except that every FAIRNESS_PERIOD-th turn is the oldest's."""

    def __init__(self, ranker: Ranker, *, follow_blocked: bool = True) -> None:
        self._follow_blocked = follow_blocked
        self._priority = ranker.obligation_priority
        self.ready: dict[int, Obligation] = {}
        """By ticket, oldest first. One that is taken from here leaves the queue."""
        self._heap: list[tuple[tuple[float, ...], int]] = []
        self._waiting: list[Obligation] = []
        self._followed: dict[Cube, Obligation] = {}
        self._top = 0
        self._added = 0
        self._served = 0

    def open_frame(self, top: int) -> None:
        """Obligations beyond the top frame wait until it has caught up with them."""
        self._top = top
        waiting, self._waiting = self._waiting, []
        for obligation in waiting:
            self.add(obligation)

    def add(self, obligation: Obligation) -> None:
        if obligation.frame > self._top:
            self._waiting.append(obligation)
            return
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
            self.add(obligation.successor)
        if not self._follow_blocked:
            return
        # Under an unlucky order, copies of one cube would double with every frame.
        if self._followed.setdefault(obligation.cube, obligation) is not obligation:
            return
        obligation.attempts *= _ATTEMPT_DECAY_PER_FRAME ** (frame + 1 - obligation.frame)
        obligation.frame = frame + 1
        self.add(obligation)

    def pop(self) -> Obligation | None:
        if not self.ready:
            self._heap.clear()
            return None
        self._served += 1
        if self._served % FAIRNESS_PERIOD == 0:
            return self.ready.pop(next(iter(self.ready)))
        while (obligation := self.ready.pop(heappop(self._heap)[1], None)) is None:
            pass
        return obligation
