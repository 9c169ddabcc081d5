"""All that an engine is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from capdr._kernel import System
from capdr._options import Options
from capdr._ranking.ranker import MakeRanker
from capdr._reduce.monitor import Monitor, build_monitor
from capdr._reduce.reduction import Reduction
from capdr._system.work import Charge
from witness import Circuit

Record = Callable[[Sequence[object]], None]
"""Takes one event of a replay log: its kind, then plain numbers and lists."""

Promise = Callable[[float], None]
"""Takes a factor on the engine's share of a core, from its own signs of progress."""

Lemma = tuple[int, list[int]]
"""A frame, and the literals of a cube that is excluded up to it."""

Trade = Callable[[Sequence[Lemma]], Sequence[Lemma]]
"""Takes an engine's new lemmas, and returns those of others, with all that they rest on."""


_LEAST_LAG_FACTOR = 0.25


def lag_factor(depth: int, wanted: float) -> float:
    """The promise of an engine that may have fallen behind."""
    return max(_LEAST_LAG_FACTOR, min(1.0, (1 + depth) / (1 + wanted)) ** 2)


def rivalry_factor(top: int, rival_frames: Sequence[int]) -> float:
    """What a lagging PDR loses goes to the leading one, and not to the bug hunters."""
    return lag_factor(top, max(rival_frames)) * (2 - lag_factor(min(rival_frames), top))


def _unwatched(*_: float) -> None:
    pass


@dataclass(frozen=True)
class Task:
    reduction: Reduction
    circuit: Circuit
    """The reduction's, or a question that was made from it."""
    options: Options
    make_ranker: MakeRanker
    charge: Charge
    system: Callable[[], System]
    """The circuit as it is. Engines that share a process get the same one, encoded once."""
    monitor: Callable[[], Monitor]
    """For a circuit with justice properties."""
    memory: int
    """How many bytes an engine that could grow without end may take."""
    report: Callable[[int, int], None] = _unwatched
    """Takes the depth and the number of lemmas, for the progress line."""
    promise: Promise = _unwatched
    rival_frames: Callable[[], Sequence[int]] = lambda: (0,)
    """The top frames of `pdr` and `pdr-signals`. They may sway the promise, and no more."""
    record: Record | None = None
    trade: Trade | None = None
    unread_inputs: int = 0
    """How many more inputs the model has. A trace must spell them out in every step."""


def about(task: Task, reduction: Reduction) -> Task:
    """The same task for another circuit, whose lemmas mean nothing to other engines."""
    return replace(
        task,
        reduction=reduction,
        circuit=reduction.circuit,
        system=cache(partial(System, reduction.circuit)),
        monitor=cache(partial(build_monitor, reduction.circuit, reduction.stabilisers)),
        trade=None,
    )
