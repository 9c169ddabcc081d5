"""PDR's main loop."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from itertools import count

from capdr._kernel import NativeBackend, ProofState, System
from capdr._search.answer import ClauseProof, Counterexample
from capdr._search.pdr.backend import Backend
from capdr._search.pdr.convoy import Convoy
from capdr._search.pdr.definitions import Definitions, Rewriter
from capdr._search.pdr.effort import EffortPolicy, ranked_effort
from capdr._search.pdr.frames import Frames
from capdr._search.pdr.generalise import Generaliser
from capdr._search.pdr.obligations import Obligation, ObligationQueue
from capdr._search.pdr.push import push_lemmas
from capdr._search.pdr.pysat_backend import PysatBackend
from capdr._search.pdr.recording import RecordingBackend
from capdr._search.pdr.shortcuts import Shortcuts
from capdr._search.task import Task, Trade, rivalry_factor
from capdr._system.work import SETUP_WORK_PER_VARIABLE

_WORK_PER_OBLIGATION = 1000
_STEPS_PER_PROMISE = 16
PROMISE_OF_A_COPY = 0.01  # For a variant that would only repeat plain PDR on this circuit.


@dataclass(frozen=True)
class PdrSettings:
    effort: EffortPolicy = ranked_effort
    internal_signals: bool = False
    shortcuts: bool = True
    plain: bool = False
    """As in the paper: obligations are whole states, and end once they are blocked."""


def make_system(settings: PdrSettings, task: Task) -> System:
    if settings.internal_signals:
        return System(task.circuit, internal_signals=True)
    return task.system()


def run_pdr(settings: PdrSettings, task: Task) -> Counterexample | ClauseProof:
    system = make_system(settings, task)
    signals = len(system.state_variables()) - task.circuit.latch_count
    promise = PROMISE_OF_A_COPY if settings.internal_signals and not signals else 1
    task.promise(promise)
    pdr = Pdr(settings, system, task)
    steps = count()
    while not (answer := pdr.step()):
        if next(steps) % _STEPS_PER_PROMISE == 0:
            task.promise(promise * rivalry_factor(pdr.top, task.rival_frames()))
    return answer


class Pdr:
    def __init__(
        self,
        settings: PdrSettings,
        system: System,
        task: Task,
        earlier: Pdr | None = None,
        definitions: Definitions | None = None,
    ) -> None:
        """An earlier run, with fewer state variables, hands its lemmas down."""
        task.charge(SETUP_WORK_PER_VARIABLE * system.variable_count)
        self._effort = settings.effort
        self._system = system
        self._task = task
        self._state: ProofState = earlier._state if earlier else ProofState()
        self._state.follow(system)
        self._ranker = ranker = task.make_ranker(system, self._state, task.options.seed)
        self._backend = backend = self._make_backend()
        self._predecessor = backend.whole_state if settings.plain else partial(backend.lift, True)
        self._frames: Frames = Frames(backend, system.variable_count)
        if earlier:
            self._frames.inherit(earlier._frames)
        known = self._frames.lemmas if settings.shortcuts else None
        self.queue = ObligationQueue(ranker, known, follow_blocked=not settings.plain)
        self.queue.open_frame(self._frames.top)
        rewriter = Rewriter(definitions, system, backend, ranker) if definitions else None
        shortcuts = Shortcuts(system, backend) if settings.shortcuts else None
        self._convoy = Convoy(system, self._frames.lemmas, task.charge) if shortcuts else None
        self._generaliser = Generaliser(
            system, backend, self._frames, ranker, self._state, rewriter, shortcuts
        )

    @property
    def top(self) -> int:
        return self._frames.top

    def last_safe_frame(self) -> ClauseProof:
        """What the invariant would be if it were found now."""
        return ClauseProof(self._frames.clauses_above(max(0, self.top - 2)))

    def run(self) -> Counterexample | ClauseProof:
        while not (answer := self.step()):
            pass
        return answer

    def step(self) -> Counterexample | ClauseProof | None:
        """Serves one obligation or, if the top frame has no bad state left, opens a new frame."""
        frames = self._frames
        if self._task.trade:
            self._trade(self._task.trade)
        # While the top frame is 0, this is the check for a counterexample of length 0.
        if obligation := self.queue.pop() or self._bad_obligation():
            return self.serve(obligation)
        frames.extend()
        self._state.note_frame(frames.top)
        fixpoint = push_lemmas(self._backend, frames, self._ranker, self._state, self._convoy)
        if fixpoint is not None:
            return ClauseProof(frames.clauses_above(fixpoint))
        self.queue.open_frame(frames.top)
        return None

    def serve(self, obligation: Obligation) -> Counterexample | None:
        cube, frame, task = obligation.cube, obligation.frame, self._task
        task.charge(_WORK_PER_OBLIGATION)
        if task.record:
            task.record(("serve", frame, cube.literals()))
        if self._system.meets_initial(cube):
            return obligation.counterexample()
        if (blocked := self._frames.lemmas.blocked_up_to(cube)) >= frame:
            self.queue.blocked(obligation, blocked)
        elif (core := self._backend.inductive_core(frame - 1, cube, cube)) is not None:
            self._state.note_core(cube, core)
            effort = self._effort(self._ranker, obligation, core)
            blocked = self._generaliser.learn(core, frame, effort)
            self.queue.blocked(obligation, blocked)
            task.report(self._frames.top, len(self._frames.lemmas))
        else:
            self.queue.add(obligation.wait_for(*self._predecessor()))
        return None

    def _trade(self, trade: Trade) -> None:
        frames, top = self._frames, self._frames.top
        if lemmas := trade(frames.news or ()):
            if self._task.record:
                self._task.record(("import", lemmas))
            frames.adopt(lemmas)
            if frames.top > top:
                self._state.note_frame(frames.top)
                self.queue.open_frame(frames.top)
        frames.news = []

    def _bad_obligation(self) -> Obligation | None:
        if self._backend.reaches_bad(self._frames.top):
            return Obligation(self._frames.top, *self._predecessor())
        return None

    def _make_backend(self) -> Backend:
        system, task = self._system, self._task
        backend: Backend = (
            NativeBackend(system, self._ranker.literal_order, task.options.seed, task.charge)
            if task.options.backend == "native"
            else PysatBackend(system, task.charge)
        )
        return RecordingBackend(backend, task.record) if task.record else backend
