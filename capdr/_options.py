"""The settings of one run."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from capdr._search.recipes import RECIPES
from capdr._system.cgroups import usable_cores

ENGINES = ("portfolio", *RECIPES)
BACKENDS = ("native", "pysat")
MINIMIZERS = ("none", "inv-min", "msis", "reprove")
AUXILIARY_MODES = ("none", "extension", "projection")
MAX_WORKERS = 16
MAX_SEED = 2**32 - 1

_CHOICES = {
    "engine": ENGINES,
    "backend": BACKENDS,
    "minimize": MINIMIZERS,
    "auxiliary": AUXILIARY_MODES,
}


class Objective(NamedTuple):
    """The weights of the paper's J = α·time + β·size + γ·check time."""

    alpha: float = 1.0
    beta: float = 0.001
    gamma: float = 1.0

    def cost(self, seconds: float, size: int, check_seconds: float) -> float:
        return self.alpha * seconds + self.beta * size + self.gamma * check_seconds


def _check_objective(weights: tuple[float, ...]) -> None:
    if len(weights) != len(Objective._fields) or not all(0 <= each < math.inf for each in weights):
        raise ValueError(f"the objective needs three weights that are not negative, not {weights}")


def parse_objective(text: str) -> Objective:
    try:
        weights = tuple(map(float, text.split(",")))
    except ValueError:
        raise ValueError(f"expected three numbers such as 1,0.001,1, not {text!r}") from None
    _check_objective(weights)
    return Objective(*weights)


@dataclass(frozen=True, kw_only=True)
class Options:
    """The settings of a run, as on the command line. Raises ValueError for one out of range."""

    jobs: int = field(default_factory=usable_cores)
    """How many processes may search at once."""
    time_limit: float | None = None
    """Wall seconds for everything, checking included."""
    memory_limit: int | None = None
    """Megabytes (10^6 bytes) for all processes together, the calling one included."""
    seed: int = 0
    """With one job, the same model, options and seed give the same certificate."""
    engine: str = "portfolio"
    """The whole portfolio, or one engine such as `pdr`, `bmc` or `kind`."""
    max_depth: int | None = None
    """The last step in which a failure counts. The run ends once none can happen up to it."""
    backend: str = "native"
    """The SAT solver of PDR, BMC and k-induction."""
    ranker: str | os.PathLike[str] = "learned"
    """`learned`, `baseline`, `random`, `shortest`, or the path of a ranker file."""
    minimize: str = "inv-min"
    """How a proof is shrunk: `none`, `inv-min` or `msis`."""
    auxiliary: str = "none"
    """Whether PDR may define XOR signals, and whether the proof keeps them."""
    objective: tuple[float, float, float] = field(default_factory=Objective)
    """The weights α, β and γ of the statistic `objective`."""
    ascii_witness: bool = False
    """Whether a witness circuit is ASCII AIGER rather than binary."""
    invariant: bool = False
    """Whether a proof must also come as DIMACS over latches, which rules out some engines."""
    replay_log: str | os.PathLike[str] | None = None
    """Where to record the run for `capdr replay`."""
    properties: Sequence[str] = ()
    """Patterns with `*` and `?` for the properties to check; without any, all are."""
    skip: Sequence[str] = ()
    """Patterns for properties to leave out."""
    assume: Sequence[str] = ()
    """Patterns for assertions that become assumptions."""

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
        for name in ("jobs", "time_limit", "memory_limit"):
            if (value := getattr(self, name)) is not None and not 0 < value < math.inf:
                raise ValueError(f"{name.replace('_', ' ')} must be a positive number, not {value}")
        if not 0 <= self.seed <= MAX_SEED:
            raise ValueError(f"seed must be between 0 and {MAX_SEED}, not {self.seed}")
        _check_objective(self.objective)
        if self.invariant and self.engine in RECIPES and not RECIPES[self.engine].over_latches:
            raise ValueError(f"the engine {self.engine} gives no invariant over latches")
        if self.auxiliary != "none" and self.engine not in ("portfolio", "pdr"):
            raise ValueError("auxiliary signals need the engine pdr or portfolio")
        if self.max_depth is not None and self.max_depth < 0:
            raise ValueError("a maximum depth cannot be negative")
        patterns = self.properties, self.skip, self.assume
        if any(isinstance(each, str) for each in patterns):
            raise ValueError("properties, skip and assume must be lists of patterns")
        if any(patterns) and self.replay_log is not None:
            raise ValueError("a replay log is about the whole model, so it takes no patterns")
