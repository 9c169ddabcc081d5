"""The settings of one run."""

import math
import os
from dataclasses import dataclass, field

from capdr._ranking.fixed import RANKERS

ENGINES = ("portfolio", "pdr", "bmc", "kind")
BACKENDS = ("native", "pysat")
MAX_SEED = 2**32 - 1


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0))


@dataclass(frozen=True, kw_only=True)
class Options:
    """Raises ValueError for a value out of range."""

    jobs: int = field(default_factory=_usable_cores)
    """How many processes may search at once."""
    time_limit: float | None = None
    """Wall seconds for everything, checking included."""
    memory_limit: int | None = None
    """Megabytes (10^6 bytes) for all processes together, the calling one included."""
    seed: int = 0
    engine: str = "portfolio"
    backend: str = "native"
    """PDR's SAT solver."""
    ranker: str = "baseline"
    ascii_witness: bool = False
    invariant: bool = False
    """Whether a proof must also come as DIMACS over latches, which rules out some engines."""

    def __post_init__(self) -> None:
        for name, choices in (("engine", ENGINES), ("backend", BACKENDS), ("ranker", RANKERS)):
            if (value := getattr(self, name)) not in choices:
                raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
        for name in ("jobs", "time_limit", "memory_limit"):
            if (value := getattr(self, name)) is not None and not 0 < value < math.inf:
                raise ValueError(f"{name.replace('_', ' ')} must be a positive number, not {value}")
        if not 0 <= self.seed <= MAX_SEED:
            raise ValueError(f"seed must be between 0 and {MAX_SEED}, not {self.seed}")
        if self.invariant and self.engine == "kind":
            raise ValueError("k-induction gives no invariant over latches")
