"""A back end that tells the replay log every attempt and its outcome."""

from capdr._kernel import Cube
from capdr._search.pdr.backend import Backend
from capdr._system.work import Record

_HASH_MODULUS = 2**31 - 1
_HASH_FACTOR = 48271


class RecordingBackend:
    def __init__(self, backend: Backend, record: Record) -> None:
        self._backend = backend
        self._record = record
        self._context = 0
        """A hash of all changes to the frames."""

    def add_frame(self) -> None:
        self._backend.add_frame()
        self._record(("frame", self._context))

    def add_lemma(self, cube: Cube, first: int, last: int) -> None:
        self._backend.add_lemma(cube, first, last)
        self._context = (self._context * _HASH_FACTOR + hash(cube) + last) % _HASH_MODULUS
        self._record(("lemma", first, last, cube.literals(), self._context))

    def reaches_bad(self, frame: int) -> bool:
        reached = self._backend.reaches_bad(frame)
        self._record(("bad", frame, reached, self._context))
        return reached

    def inductive_core(self, frame: int, cube: Cube, within: Cube) -> Cube | None:
        core = self._backend.inductive_core(frame, cube, within)
        outcome = None if core is None else core.literals()
        self._record(("guard", frame, cube.literals(), outcome, self._context))
        return core

    def idle_frames(self, lemma: Cube, frame: int) -> int:
        return self._backend.idle_frames(lemma, frame)

    def agreeing(self, cube: Cube) -> Cube:
        part = self._backend.agreeing(cube)
        self._record(("model", part.literals()))
        return part

    def lift(self, thorough: bool) -> tuple[Cube, Cube]:
        return self._predecessor(*self._backend.lift(thorough))

    def whole_state(self) -> tuple[Cube, Cube]:
        return self._predecessor(*self._backend.whole_state())

    def _predecessor(self, state: Cube, inputs: Cube) -> tuple[Cube, Cube]:
        self._record(("predecessor", state.literals(), inputs.literals()))
        return state, inputs
