"""The interface between PDR's choice points and whatever orders them."""

from collections.abc import Sequence
from typing import Protocol

from capdr._kernel import Cube

SHARED_WITH_PARENT = -1
"""The CP1 proposal to keep only the parent lemma's literals. Any other is a literal to delete."""


class ObligationView(Protocol):
    @property
    def cube(self) -> Cube: ...
    @property
    def frame(self) -> int: ...
    @property
    def depth(self) -> int:
        """Steps from the cube to a bad state."""


class Ranker(Protocol):
    """Each call gets a whole event as opaque cubes, so that a scorer can run in the kernel."""

    def order_subcubes(self, cube: Cube, frame: int, parent: Cube | None) -> Sequence[int]:
        """CP1: orders the cube's literals for deletion, and SHARED_WITH_PARENT given a parent.

        The parent is a lemma of the frame below that subsumes the cube.
        """

    def obligation_priority(self, obligation: ObligationView) -> tuple[float, ...]:
        """CP2: ready obligations are served lowest first, subject to bounded starvation."""

    def order_pushes(self, lemmas: list[Cube], frame: int) -> Sequence[Cube]:
        """CP3: orders a frame's lemmas, which arrive oldest first."""
