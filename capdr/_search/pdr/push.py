"""Moves lemmas to later frames, which is choice point 3."""

from capdr._kernel import ProofState
from capdr._ranking.ranker import Ranker
from capdr._search.pdr.backend import Backend
from capdr._search.pdr.frames import Frames


def push_lemmas(backend: Backend, frames: Frames, ranker: Ranker, state: ProofState) -> int | None:
    """Pushes towards the top frame. Returns a frame that then equals the next, if any does."""
    lemmas = frames.lemmas
    for frame in range(frames.lowest_changed, frames.top):
        for cube in ranker.order_pushes(lemmas.at(frame)):
            if not lemmas.holds(cube, frame):
                continue  # A lemma pushed since has subsumed it.
            core = backend.inductive_core(frame, cube, cube)
            state.note_push(cube, frame + 1, core is not None)
            if core is not None:
                frames.add(core, frame + 1)
        if not lemmas.count(frame):
            break
    frames.lowest_changed = frames.top
    return next((frame for frame in range(1, frames.top) if not lemmas.count(frame)), None)
