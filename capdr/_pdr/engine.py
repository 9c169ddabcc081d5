"""PDR's main loop."""

from __future__ import annotations

from dataclasses import dataclass

from capdr._answer import SETUP_WORK_PER_VARIABLE, Charge, ClauseProof, Counterexample
from capdr._kernel import Activity, NativeBackend, System
from capdr._options import Options
from capdr._pdr.backend import Backend
from capdr._pdr.effort import EffortPolicy, fixed_effort
from capdr._pdr.frames import Frames
from capdr._pdr.generalise import Generaliser
from capdr._pdr.obligations import Obligation, ObligationQueue
from capdr._pdr.push import push_lemmas
from capdr._pdr.pysat_backend import PysatBackend
from capdr._ranking.fixed import RANKERS
from witness import Circuit

_WORK_PER_OBLIGATION = 1000


@dataclass(frozen=True)
class PdrSettings:
    effort: EffortPolicy = fixed_effort
    internal_signals: bool = False


def run_pdr(
    settings: PdrSettings, circuit: Circuit, options: Options, charge: Charge
) -> Counterexample | ClauseProof:
    return Pdr(settings, System(circuit, settings.internal_signals), options, charge).run()


class Pdr:
    def __init__(
        self,
        settings: PdrSettings,
        system: System,
        options: Options,
        charge: Charge,
        earlier: Pdr | None = None,
    ) -> None:
        """An earlier run on an abstraction of the system hands its lemmas down."""
        charge(SETUP_WORK_PER_VARIABLE * system.variable_count)
        self._effort = settings.effort
        self._system = system
        self._charge = charge
        self._activity: Activity = earlier._activity if earlier else Activity(system.variable_count)
        self._ranker = ranker = RANKERS[options.ranker](self._activity, options.seed)
        self._backend: Backend = (
            NativeBackend(system, self._activity, options.seed, charge)
            if options.backend == "native"
            else PysatBackend(system, charge)
        )
        self._frames: Frames = Frames(self._backend, system.variable_count)
        if earlier:
            self._frames.inherit(earlier._frames)
        self._queue = ObligationQueue(ranker)
        self._generaliser = Generaliser(system, self._backend, self._frames, ranker, self._activity)

    def run(self) -> Counterexample | ClauseProof:
        backend, frames, queue = self._backend, self._frames, self._queue
        while True:
            # While the top frame is 0, this is the check for a counterexample of length 0.
            queue.open_frame(frames.top)
            while obligation := queue.pop() or self._bad_obligation():
                if self._system.meets_initial(obligation.cube):
                    return obligation.counterexample()
                self._try_to_block(obligation)
            frames.extend()
            if (fixpoint := push_lemmas(backend, frames, self._ranker)) is not None:
                return ClauseProof(frames.clauses_above(fixpoint))

    def _bad_obligation(self) -> Obligation | None:
        if self._backend.reaches_bad(self._frames.top):
            return Obligation(self._frames.top, *self._backend.lift(thorough=True))
        return None

    def _try_to_block(self, obligation: Obligation) -> None:
        self._charge(_WORK_PER_OBLIGATION)
        cube, frame = obligation.cube, obligation.frame
        if (blocked := self._frames.lemmas.blocked_up_to(cube)) >= frame:
            self._queue.blocked(obligation, blocked)
        elif (core := self._backend.inductive_core(frame - 1, cube, cube)) is not None:
            blocked = self._generaliser.learn(core, frame, self._effort(obligation))
            self._queue.blocked(obligation, blocked)
        else:
            self._queue.add(obligation.wait_for(*self._backend.lift(thorough=True)))
