"""The narrow interface between PDR and a SAT solver.

F is a frame, C the constraints, T the transition and a prime the next state. Frame 0, the reset
states, exists from the start.
"""

from typing import Protocol

from capdr._kernel import Cube


class Backend(Protocol):
    def add_frame(self) -> None:
        """Appends a frame with no lemmas."""

    def add_lemma(self, cube: Cube, first: int, last: int) -> None:
        """Excludes the cube from the frames `first` to `last`."""

    def reaches_bad(self, frame: int) -> bool:
        """Whether F ∧ C ∧ bad has a model."""

    def inductive_core(self, frame: int, cube: Cube, within: Cube) -> Cube | None:
        """None if F ∧ C ∧ ¬cube ∧ T ∧ cube′ has a model; else a subcube for which it has none.

        The subcube excludes the reset states if the cube does. `within` has all the cube's
        literals; queries in a row that name the same one are cheaper.
        """

    def idle_frames(self, lemma: Cube, frame: int) -> int:
        """How far the frame lies above the last in which a query used the lemma; 0 if unknown."""

    def agreeing(self, cube: Cube) -> Cube:
        """The literals of the cube that are true in the last model."""

    def lift(self, thorough: bool) -> tuple[Cube, Cube]:
        """Consumes the last model, and returns a state cube and inputs.

        With these inputs, every state of the cube meets the constraints and has the last query's
        outcome. Being thorough takes more queries for a shorter cube.
        """

    def whole_state(self) -> tuple[Cube, Cube]:
        """Like `lift`, but the cube has every state variable."""
