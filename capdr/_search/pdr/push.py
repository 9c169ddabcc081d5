"""Moves lemmas to later frames, which is choice point 3."""

from capdr._kernel import ProofState
from capdr._ranking.ranker import Ranker
from capdr._search.pdr.backend import Backend
from capdr._search.pdr.convoy import Convoy
from capdr._search.pdr.frames import Frames


def push_lemmas(
    backend: Backend, frames: Frames, ranker: Ranker, state: ProofState, convoy: Convoy | None
) -> int | None:
    """Pushes towards the top frame. Returns a frame that then equals the next, if any does."""
    lemmas = frames.lemmas
    for frame in range(frames.lowest_changed, frames.top):
        movers = convoy.movers(frame) if convoy and frame == frames.top - 1 else None
        for cube in ranker.order_pushes(lemmas.at(frame)):
            if not lemmas.holds(cube, frame):
                continue  # A lemma pushed since has subsumed it.
            if movers is None:
                core = backend.inductive_core(frame, cube, cube)
            else:
                core = cube if cube in movers else None
            state.note_push(cube, frame + 1, core is not None)
            if core is not None:
                frames.add(core, frame + 1)
        if not lemmas.count(frame):
            break
    if convoy:
        convoy.note_round(frames.top)
    frames.lowest_changed = frames.top
    return next((frame for frame in range(1, frames.top) if not lemmas.count(frame)), None)
