"""The interface between PDR's choice points and whatever orders them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from capdr._kernel import Cube, LiteralOrder, ProofState, System

SHARED_WITH_PARENT = -1
"""The CP1 proposal to keep only the parent lemma's literals. Any other is a literal to delete."""

CtgFacts = tuple[int, int, int, int, int]
"""The deleted literal; the lengths of the subcube and of its part that agrees with the CTG; how
many CTGs were blocked in succession; and how far the frame is below the top."""

EffortFacts = tuple[int, int, float, int]
"""An obligation's frame and depth, the most attempts among its nearest successors, and the length
of its core."""


class ObligationView(Protocol):
    @property
    def cube(self) -> Cube: ...
    @property
    def frame(self) -> int: ...
    @property
    def depth(self) -> int:
        """Steps from the cube to a bad state."""

    def facts(self) -> tuple[int, int, float, int, int, bool]:
        """What its features are made from, besides the cube."""


class Pairing(NamedTuple):
    """The CP4 proposal to replace two literals of a lemma by one that says whether they differ."""

    first: int
    second: int
    defined: bool
    """Whether that signal exists already."""
    successes: int
    """How often this pair has passed its guard."""


class Ranker(Protocol):
    """Each call gets a whole event as opaque cubes, so that a scorer can run in the kernel."""

    @property
    def literal_order(self) -> LiteralOrder:
        """Decides which core, CP1's first proposal, and which lifted cube the solver finds."""

    def order_subcubes(self, cube: Cube, parent: Cube | None) -> Sequence[int]:
        """CP1: orders the cube's literals for deletion, and SHARED_WITH_PARENT given a parent.

        The parent is a lemma of the frame below that subsumes the cube.
        """

    def prefers_blocking(self, ctg: CtgFacts) -> bool:
        """CP1, after a failed deletion: whether to block its CTG before giving way to it."""

    def effort(self, obligation: EffortFacts) -> float:
        """CP1: how hard to fight CTGs for this lemma, in levels above or below the usual one."""

    def obligation_priority(self, obligation: ObligationView) -> tuple[float, ...]:
        """CP2: ready obligations are served lowest first, subject to bounded starvation."""

    def order_pushes(self, lemmas: list[Cube]) -> Sequence[Cube]:
        """CP3: orders a frame's lemmas, which arrive oldest first."""

    def declines_push(self, lemma: Cube, idle_frames: int) -> bool:
        """CP3: whether to leave a lemma behind that no query has used in so many frames."""

    def order_pairings(self, pairings: list[Pairing]) -> Sequence[Pairing]:
        """CP4."""


MakeRanker = Callable[[System, ProofState, int], Ranker]
"""The last argument is the seed."""
