"""PDR's main loop."""

from dataclasses import dataclass

from capdr._answer import Charge, ClauseProof, Counterexample
from capdr._kernel import INFINITY, Activity, NativeBackend, System
from capdr._options import Options
from capdr._pdr.backend import Backend
from capdr._pdr.frames import Frames
from capdr._pdr.generalise import FIXED_EFFORT, NO_EFFORT, Generaliser, dynamic_effort
from capdr._pdr.obligations import Obligation, ObligationQueue
from capdr._pdr.push import Pusher
from capdr._ranking.fixed import RANKERS
from capdr._tune import T
from witness import Circuit

_MAX_ATTEMPTS = T("DROP", 20)


@dataclass(frozen=True)
class PdrSettings:
    effort: str = T("EFFORT", "fixed")
    internal_signals: bool = bool(T("INN", 0))


def run_pdr(
    settings: PdrSettings, circuit: Circuit, options: Options, charge: Charge
) -> Counterexample | ClauseProof:
    return Pdr(settings, circuit, options, charge).run()


class Pdr:
    def __init__(
        self, settings: PdrSettings, circuit: Circuit, options: Options, charge: Charge
    ) -> None:
        self._settings = settings
        self._system = system = System(circuit, settings.internal_signals)
        activity = Activity(system.variable_count)
        ranker = RANKERS[options.ranker](activity, options.seed)
        self._backend: Backend
        if options.backend == "native":
            self._backend = NativeBackend(system, activity, options.seed, charge)
        else:
            from capdr._pdr.pysat_backend import PysatBackend

            self._backend = PysatBackend(system, charge)
        self._frames = Frames(self._backend, system.variable_count)
        self._queue = ObligationQueue(ranker)
        self._generaliser = Generaliser(system, self._backend, self._frames, ranker, activity)
        self._pusher = Pusher(self._backend, self._frames, ranker, self._generaliser)

    def run(self) -> Counterexample | ClauseProof:
        backend, frames, queue = self._backend, self._frames, self._queue
        while True:
            # At frame 0 this is the check for a counterexample of length 0.
            while True:
                if counterexample := self._block_obligations():
                    return counterexample
                if not backend.reaches_bad(frames.top):
                    break
                queue.add(Obligation(frames.top, *backend.lift(thorough=True)))
            frames.extend()
            queue.open_frame(frames.top)
            if (fixpoint := self._pusher.push()) is not None:
                return ClauseProof(frames.clauses_above(fixpoint))

    def _block_obligations(self) -> Counterexample | None:
        backend, queue = self._backend, self._queue
        while obligation := queue.pop():
            cube, frame = obligation.cube, obligation.frame
            if self._system.meets_initial(cube):
                return obligation.counterexample()
            if (blocked := self._frames.lemmas.blocked_up_to(cube)) < frame:
                obligation.attempts += 1
                if self._settings.effort != "dynamic" and obligation.attempts > _MAX_ATTEMPTS:
                    continue
                if (core := backend.inductive_core(frame - 1, cube, cube)) is None:
                    state, inputs = backend.lift(thorough=True)
                    queue.add(Obligation(frame - 1, state, inputs, obligation, obligation.depth + 1))
                    queue.add(obligation)
                    continue
                e = self._settings.effort
                effort = dynamic_effort(obligation) if e == "dynamic" else FIXED_EFFORT if e == "fixed" else NO_EFFORT
                blocked = self._generaliser.learn(core, frame, effort)
            # Following a blocked cube to later frames finds traces longer than the frames.
            if blocked != INFINITY:
                obligation.move_to(blocked + 1)
                queue.add(obligation)
        return None
