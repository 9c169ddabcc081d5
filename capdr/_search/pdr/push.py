"""Moves lemmas to later frames, which is choice point 3.

Most lemmas serve a few frames and are never used again, although they still hold. The ranker may
decline to push such a lemma, which then stays out of the proof. If a later frame does need it, the
search learns it again.
"""

from collections.abc import Iterator, Sequence

from capdr._kernel import Cube, ProofState
from capdr._ranking.ranker import Ranker
from capdr._search.pdr.backend import Backend
from capdr._search.pdr.convoy import Convoy
from capdr._search.pdr.frames import Frames
from capdr._tuning import pdr as tuned


def push_lemmas(
    backend: Backend, frames: Frames, ranker: Ranker, state: ProofState, convoy: Convoy | None
) -> int | None:
    """Pushes towards the top frame. Returns a frame that then equals the next, if any does."""
    lemmas = frames.lemmas
    for frame in range(frames.lowest_changed, frames.top):
        movers = convoy.movers(frame) if convoy and frame == frames.top - 1 else None
        cubes = ranker.order_pushes(lemmas.at(frame))
        may_decline = movers is None and frame <= tuned.LAST_FRAME_TO_DECLINE
        for cube in _wanted(cubes, frame, backend, ranker) if may_decline else cubes:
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


def _wanted(cubes: Sequence[Cube], frame: int, backend: Backend, ranker: Ranker) -> Iterator[Cube]:
    """Those that the ranker does not decline, and then all that their pushes turn out to use."""
    declined = []
    for cube in cubes:
        if (idle := backend.idle_frames(cube, frame)) and ranker.declines_push(cube, idle):
            declined.append(cube)
        else:
            yield cube
    while used := dict.fromkeys(c for c in declined if not backend.idle_frames(c, frame)):
        declined = [cube for cube in declined if cube not in used]
        yield from used
