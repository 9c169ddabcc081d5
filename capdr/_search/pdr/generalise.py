"""Shrinks a blocked cube to a short lemma, which is choice point 1."""

from capdr._kernel import Cube, ProofState, System
from capdr._ranking.ranker import SHARED_WITH_PARENT, Ranker
from capdr._search.pdr.backend import Backend
from capdr._search.pdr.definitions import Rewriter
from capdr._search.pdr.effort import NONE, Effort
from capdr._search.pdr.frames import Frames
from capdr._search.pdr.shortcuts import Shortcuts
from capdr._search.pdr.siblings import Siblings
from capdr._tuning import pdr as tuned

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
        siblings: Siblings | None = None,
    ) -> None:
        self._meets_initial = system.meets_initial
        self._backend = backend
        self._frames = frames
        self._ranker = ranker
        self._state = state
        self._rewriter = rewriter
        self._shortcuts = shortcuts
        self._siblings = siblings

    def learn(self, cube: Cube, frame: int, effort: Effort) -> int:
        """Adds a lemma for a cube that is blocked at the frame. Returns the lemma's frame."""
        parent = self._frames.lemmas.subsuming(cube, frame - 1)
        necessary, streak = _EMPTY, 0
        order, shortcuts = self._ranker.order_subcubes(cube, parent), self._shortcuts
        if shortcuts:
            cube = shortcuts.delete_blocks(cube, frame, order)
        for tried, proposal in enumerate(order, 1):
            if proposal == SHARED_WITH_PARENT:
                if parent is not None and len(parent) < len(cube) and parent.subsumes(cube):
                    cube = self._backend.inductive_core(frame - 1, parent, cube) or cube
            elif proposal in cube:
                subcube = self._try_deleting(proposal, cube, frame, necessary, effort)
                if subcube is None:
                    necessary, streak = necessary.with_literal(proposal), 0
                    continue
                cube, streak = subcube, streak + 1
                if shortcuts and streak % tuned.STREAK_BEFORE_GALLOPING == 0:
                    cube = shortcuts.gallop(cube, frame, order[tried:])
                if not necessary.subsumes(cube):
                    necessary = Cube([lit for lit in necessary.literals() if lit in cube])
        if self._rewriter:
            cube = self._rewriter.rewrite(cube, frame)
        return self._add(cube, frame)

    def _add(self, lemma: Cube, frame: int) -> int:
        highest = self._frames.add_highest(lemma, frame, leap=bool(self._shortcuts))
        self._state.note_lemma(lemma, frame)  # Training must see the features that chose it.
        self._state.note_rise(lemma, frame, highest)
        if self._siblings:
            self._siblings.add_those_of(lemma, highest)
        return highest

    def _try_deleting(
        self, literal: int, cube: Cube, frame: int, necessary: Cube, effort: Effort
    ) -> Cube | None:
        subcube, shortcuts = None, self._shortcuts
        if not (shortcuts and shortcuts.is_hopeless(literal, cube)):
            subcube = self._delete(literal, cube, frame, necessary, effort)
            self._state.note_deletion(literal, subcube is not None)
        if shortcuts:
            shortcuts.note(literal, deleted=subcube is not None)
        return subcube

    def _delete(
        self, literal: int, cube: Cube, frame: int, necessary: Cube, effort: Effort
    ) -> Cube | None:
        """The guard: a part without the literal that passes initiation and relative induction."""
        backend, prefers_blocking = self._backend, self._ranker.prefers_blocking
        subcube = cube.without(literal)
        below_top = self._frames.top - frame
        blocked = joins = 0
        while not self._meets_initial(subcube):
            core = backend.inductive_core(frame - 1, subcube, cube)
            if blocked:
                self._state.note_deletion_after_ctg(core is not None)
            if core is not None:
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
            elif self._shortcuts and joins == tuned.MOST_JOINS:
                return None
            else:
                subcube, blocked, joins = joined, 0, joins + 1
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
                    break
            elif remaining:
                path.append(backend.lift(thorough=False)[0])
        self._state.note_ctg(not path)
        return not path
