"""PDR's main loop."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from capdr._kernel import Cube, NativeBackend, ProofState, System
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof
from capdr._search.pdr.backend import Backend
from capdr._search.pdr.convoy import Convoy
from capdr._search.pdr.definitions import Definitions, Rewriter
from capdr._search.pdr.effort import EffortPolicy, no_effort, ranked_effort
from capdr._search.pdr.frames import Frames
from capdr._search.pdr.generalise import Generaliser
from capdr._search.pdr.obligations import Obligation, ObligationQueue
from capdr._search.pdr.push import push_lemmas
from capdr._search.pdr.pysat_backend import PysatBackend
from capdr._search.pdr.recording import RecordingBackend
from capdr._search.pdr.shortcuts import Shortcuts
from capdr._search.pdr.siblings import Siblings
from capdr._search.task import Task, Trade
from capdr._system.work import SETUP_WORK_PER_VARIABLE, GaveUpError
from capdr._tuning import pdr as tuned
from witness.circuit import Clause


@dataclass(frozen=True)
class PdrSettings:
    effort: EffortPolicy = ranked_effort
    internal_signals: bool = False
    shortcuts: bool = True
    siblings: bool = True
    """Only together with the shortcuts."""
    plain: bool = False
    """As in the paper: obligations are whole states, and end once they are blocked."""


PAPER = PdrSettings(no_effort, shortcuts=False, plain=True)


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
        self._ranker = ranker = task.make_ranker(system, self._state, task.seed)
        self._backend = backend = self._make_backend()
        self._predecessor = backend.whole_state if settings.plain else partial(backend.lift, True)
        self._frames: Frames = Frames(backend, system.variable_count)
        self.facts = self._frames.facts
        self._candidates: list[Cube] = []
        if earlier:
            self._frames.inherit(earlier._frames)
        known = self._frames.lemmas if settings.shortcuts else None
        self.queue = ObligationQueue(ranker, known, follow_blocked=not settings.plain)
        self.queue.open_frame(self._frames.top)
        rewriter = Rewriter(definitions, system, backend, ranker) if definitions else None
        shortcuts = Shortcuts(system, backend) if settings.shortcuts else None
        self._convoy = (
            Convoy(system, self._frames.lemmas, self.facts, task.charge) if shortcuts else None
        )
        guesses = settings.shortcuts and settings.siblings
        siblings = Siblings(task.circuit, system, backend, self._frames) if guesses else None
        self._generaliser = Generaliser(
            system, backend, self._frames, ranker, self._state, rewriter, shortcuts, siblings
        )

    @property
    def top(self) -> int:
        return self._frames.top

    @cached_property
    def _signals(self) -> set[int]:
        return {*self._system.state_variables()}

    def last_safe_frame(self) -> Proof:
        """What the invariant would be if it were found now."""
        return self._proof(max(0, self.top - 2))

    def offer(self, lemmas: Iterable[Cube]) -> None:
        """Takes lemmas from elsewhere. Those that hold in frame 1 rise like any others."""
        known = self._signals.issuperset
        self._candidates += (cube for cube in lemmas if known(lit >> 1 for lit in cube.literals()))

    def highest_lemmas(self) -> list[Cube]:
        """Those that have kept up with the frames, and so may be inductive."""
        return self._frames.cubes_above(max(0, self.top - 2))

    def all_lemmas(self) -> list[Cube]:
        return self._frames.cubes_above(0)

    def step(self) -> Counterexample | Proof | None:
        """Serves one obligation or, if the top frame has no bad state left, opens a new frame."""
        frames = self._frames
        if facts := self._task.facts():
            self._take_for_granted(facts)
        if self._task.trade:
            self._trade(self._task.trade)
        # While the top frame is 0, this is the check for a counterexample of length 0.
        if obligation := self.queue.pop() or self._bad_obligation():
            return self.serve(obligation)
        self._task.clear(frames.top + 1)
        frames.extend()
        while self._candidates:
            self._try(self._candidates.pop())
        self._state.note_frame(frames.top)
        fixpoint = push_lemmas(self._backend, frames, self._ranker, self._state, self._convoy)
        if fixpoint is not None:
            return self._proof(fixpoint)
        self.queue.open_frame(frames.top)
        self._task.report(frames.top, len(frames.lemmas))
        return None

    def serve(self, obligation: Obligation) -> Counterexample | None:
        cube, frame, task = obligation.cube, obligation.frame, self._task
        task.charge(tuned.WORK_PER_OBLIGATION)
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

    def _proof(self, frame: int) -> Proof:
        cubes = self._frames.cubes_above(frame)
        return Proof(self._task.circuit, [tuple(lit ^ 1 for lit in c.literals()) for c in cubes])

    def _try(self, cube: Cube) -> None:
        if not self._system.meets_initial(cube) and (
            self._backend.inductive_core(0, cube, cube) is not None
        ):
            self._frames.add(cube, 1)

    def _take_for_granted(self, facts: Sequence[Clause]) -> None:
        for clause in facts:
            if self._signals.issuperset(literal >> 1 for literal in clause):
                self._frames.add_fact(Cube([*{literal ^ 1 for literal in clause}]))

    def _trade(self, trade: Trade) -> None:
        frames, top = self._frames, self._frames.top
        if lemmas := trade(frames.news or ()):
            if self._task.record:
                self._task.record(("import", lemmas))
            if not self._signals.issuperset(lit >> 1 for _, cube in lemmas for lit in cube):
                raise GaveUpError("was given lemmas about signals that it does not have")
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
            NativeBackend(system, self._ranker.literal_order, task.seed, task.charge)
            if task.backend == "native"
            else PysatBackend(system, task.charge)
        )
        return RecordingBackend(backend, task.record) if task.record else backend
