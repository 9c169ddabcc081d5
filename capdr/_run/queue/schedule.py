"""The schedules: one table for each track, in which each row stands for a series of jobs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from capdr._options import Options
from capdr._reduce.words.arrays import Flattened
from capdr._run.setup import Setup
from capdr._search.recipes import RECIPES
from capdr._tuning import queue as tuned

Pace = Callable[[int, Sequence[int]], float]
"""From a job's depth and those of the rivals, a factor on its share."""


def _lag(depth: int, wanted: float) -> float:
    return max(tuned.LEAST_LAG_FACTOR, min(1.0, (1 + depth) / (1 + wanted)) ** 2)


def steady(depth: int, rivals: Sequence[int]) -> float:
    return 1.0


def rival(depth: int, rivals: Sequence[int]) -> float:
    """For the two main PDRs. What the one with fewer frames loses goes to the other."""
    return _lag(depth, max(rivals)) * (2 - _lag(min(rivals), depth))


def ahead(depth: int, rivals: Sequence[int]) -> float:
    """For BMC, which is of little use unless it is well beyond PDR's frames."""
    return _lag(depth, tuned.WORTHWHILE_LEAD * max(rivals))


@dataclass(frozen=True)
class Row:
    cores: float
    """With fewer, the row gets only the turns that nobody else can take, until the run is long."""
    share: float
    """Of the work, where there are more jobs than cores."""
    recipes: str
    """The first job's, and then those that follow in turn whenever a job ends."""
    patience: float = math.inf
    """How long a job may stall, as a factor on the usual limits."""
    pace: Pace = steady
    pool: str | None = None
    """A pool's first jobs trade all their lemmas. They need equal steps and state variables."""


# Only some PDRs trade. A proof's time can vary tenfold with early choices, and traders share luck.
# fmt: off
SAFETY = (
    Row( 1, 8, "pdr",                                 4, rival, pool="latches"),
    Row( 1, 6, "pdr-signals pdr-signals-dynamic",     2, rival, pool="signals"),
    Row( 1, 6, "pdr-steady pdr-steady-local pdr-steady-signals", 2),
    Row( 1, 5, "bmc bmc-kissat",                      pace=ahead),
    Row( 1, 4, "simulation"),
    Row( 1, 2, "kind-step kind-cadical"),
    Row( 1, 1, "pdr-local pdr-local-dynamic",         1),
    Row( 4, 4, "pdr-no-ctg",                          2, pool="latches"),
    Row( 6, 3, "bmc-kissat bmc-10"),
    Row( 7, 3, "pdr-signals-dynamic",                 1),
    Row( 8, 3, "pdr-steady-signals",                  1),
    Row( 8, 3, "pdr-steady-local",                    1),
    Row( 9, 3, "pdr-heavy",                           2, pool="latches"),
    Row(10, 3, "pdr-thorough",                        1),
    Row(11, 3, "pdr-signals-no-ctg",                  2, pool="signals"),
    Row(12, 2, "bmc-cadical bmc-10"),
    Row(13, 2, "pdr-local-dynamic",                   1),
    Row(14, 2, "pdr-dynamic pdr-no-ctg pdr-signals",  0.25),
    Row(15, 2, "kind-cadical"),
    Row(16, 2, "pdr pdr-signals-no-ctg pdr-heavy",    0.25),
)

LIVENESS = (
    Row( 1, 8, "k-liveness",                          4),
    Row( 1, 6, "rlive",                               4),
    Row( 1, 5, "bmc bmc-kissat"),
    Row( 1, 2, "simulation"),
    Row( 4, 4, "pdr",                                 2, pool="latches"),
    Row( 5, 3, "bmc-kissat"),
    Row( 6, 3, "pdr-signals",                         2, pool="signals"),
    Row( 7, 3, "pdr-local",                           1),
    Row( 8, 3, "pdr-no-ctg",                          2, pool="latches"),
    Row( 9, 2, "bmc-10"),
    Row(10, 2, "pdr-heavy",                           2, pool="latches"),
    Row(11, 2, "pdr-thorough",                        1),
    Row(12, 2, "pdr-steady",                          1),
    Row(13, 2, "bmc-cadical"),
    Row(14, 2, "pdr-signals-no-ctg",                  2, pool="signals"),
    Row(15, 2, "kind-step"),
)

ARRAYS = (
    Row( 1, 8, "pdr-lazy",                            4, rival),
    Row( 1, 8, "kind-step kind-cadical"),
    Row( 1, 5, "pdr",                                 2, rival, pool="latches"),
    Row( 1, 5, "bmc bmc-kissat",                      pace=ahead),
    Row( 1, 3, "pdr-signals pdr-signals-dynamic",     2, rival, pool="signals"),
    Row( 1, 1, "simulation"),
    Row( 1, 1, "word-bmc"),
    Row( 1, 1, "word-kind"),
    Row( 6, 3, "pdr-steady pdr-steady-signals",       1),
    Row( 7, 2, "pdr-local pdr-local-dynamic",         1),
    Row( 8, 2, "pdr-no-ctg",                          2, pool="latches"),
    Row(10, 2, "bmc-kissat bmc-10"),
    Row(11, 2, "pdr-signals-dynamic",                 1),
    Row(12, 2, "pdr-heavy",                           2, pool="latches"),
    Row(13, 2, "pdr-thorough",                        1),
    Row(14, 2, "pdr-signals-no-ctg",                  2, pool="signals"),
)
# fmt: on

RIVALS = "pdr", "pdr-signals"
"""The first rows that start with these recipes set the pace."""


def schedule(setup: Setup) -> list[Row]:
    options = setup.options
    if options.engine in RECIPES:
        return [_allowed(Row(1, 1, options.engine), options)]
    table: Sequence[Row] = SAFETY
    if setup.model.justice:
        table = LIVENESS
    elif any(
        isinstance(s.reduced, Flattened) and s.reduced.flat.array_sorts for s in setup.stack.stages
    ):
        table = ARRAYS
    # However many rows have ended or wait for a step, no core is left idle.
    spares = [Row(math.inf, 1, table[0].recipes, patience=0.25)] * setup.cores
    return [row for row in (_allowed(each, options) for each in (*table, *spares)) if row.recipes]


def _allowed(row: Row, options: Options) -> Row:
    names = row.recipes.split()
    if options.auxiliary != "none":
        names = ["pdr-xor" if name == "pdr" else name for name in names]
    names = [name for name in names if RECIPES[name].over_latches or not options.invariant]
    pool = row.pool if names[:1] == row.recipes.split()[:1] else None
    return replace(row, recipes=" ".join(names), pool=pool)
