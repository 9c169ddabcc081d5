"""Shrinks a blocked cube to a short lemma, which is choice point 1."""

from capdr._kernel import Cube, ProofState, System
from capdr._ranking.ranker import SHARED_WITH_PARENT, Ranker
from capdr._search.pdr.backend import Backend
from capdr._search.pdr.definitions import Rewriter
from capdr._search.pdr.effort import NONE, Effort
from capdr._search.pdr.frames import Frames
from capdr._search.pdr.shortcuts import Shortcuts

_EMPTY = Cube([])


class Generaliser:
    def __init__(
        self,
        system: System,
        backend: Backend,
        frames: Frames,
        ranker: Ranker,
        state: ProofState,
        rewriter: Rewriter | None,
        shortcuts: Shortcuts | None,
    ) -> None:
        self._meets_initial = system.meets_initial
        self._backend = backend
        self._frames = frames
        self._ranker = ranker
        self._state = state
        self._rewriter = rewriter
        self._shortcuts = shortcuts

    def learn(self, cube: Cube, frame: int, effort: Effort) -> int:
        """Adds a lemma for a cube that is blocked at the frame. Returns the lemma's frame."""
        parent = self._frames.lemmas.subsuming(cube, frame - 1)
        necessary = _EMPTY
        order, shortcuts = self._ranker.order_subcubes(cube, parent), self._shortcuts
        if shortcuts:
            cube = shortcuts.delete_blocks(cube, frame, order)
        for proposal in order:
            if proposal == SHARED_WITH_PARENT:
                if parent is not None and len(parent) < len(cube) and parent.subsumes(cube):
                    cube = self._backend.inductive_core(frame - 1, parent, cube) or cube
            elif proposal in cube:
                subcube = None
                if not (shortcuts and shortcuts.is_hopeless(proposal, cube)):
                    subcube = self._delete(proposal, cube, frame, necessary, effort)
                    self._state.note_deletion(proposal, subcube is not None)
                if shortcuts:
                    shortcuts.note(proposal, deleted=subcube is not None)
                if subcube is None:
                    necessary = necessary.with_literal(proposal)
                else:
                    cube = subcube
                    if not necessary.subsumes(cube):
                        necessary = Cube([lit for lit in necessary.literals() if lit in cube])
        if self._rewriter:
            cube = self._rewriter.rewrite(cube, frame)
        self._state.note_lemma(cube, frame)
        return self._frames.add_highest(cube, frame, leap=shortcuts is not None)

    def _delete(
        self, literal: int, cube: Cube, frame: int, necessary: Cube, effort: Effort
    ) -> Cube | None:
        """The guard: a part without the literal that passes initiation and relative induction."""
        backend, prefers_blocking = self._backend, self._ranker.prefers_blocking
        subcube = cube.without(literal)
        below_top = self._frames.top - frame
        blocked = 0
        while not self._meets_initial(subcube):
            if (core := backend.inductive_core(frame - 1, subcube, cube)) is not None:
                return core
            # An inductive part has to contain the predecessor, unless that can be blocked.
            joined = backend.agreeing(subcube)
            if not necessary.subsumes(joined):
                return None
            if (
                blocked < effort.ctgs
                and frame > 1
                and prefers_blocking((literal, len(subcube), len(joined), blocked, below_top))
                and self._block_ctg(frame - 1, effort.queries)
            ):
                blocked += 1
            else:
                blocked = 0
                subcube = joined
        return None

    def _block_ctg(self, frame: int, queries: int) -> bool:
        """Tries to block the last model's state at the frame, within a number of queries."""
        backend = self._backend
        path = [backend.lift(thorough=False)[0]]
        for remaining in reversed(range(queries)):
            cube, level = path[-1], frame + 1 - len(path)
            if level == 0 or self._meets_initial(cube):
                break
            if (core := backend.inductive_core(level - 1, cube, cube)) is not None:
                self.learn(core, level, NONE)
                path.pop()
                if not path:
                    return True
            elif remaining:
                path.append(backend.lift(thorough=False)[0])
        return False
