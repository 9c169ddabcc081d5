"""The schedules for the safety properties of a word-level model."""

from collections.abc import Sequence

from capdr._reduce.words.arrays import Flattened
from capdr._run.queue.tables.row import Row, ahead, rival
from capdr._run.queue.tables.safety import SAFETY
from capdr._run.setup import Setup

# fmt: off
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


def choose(setup: Setup) -> Sequence[Row]:
    steps = (stage.reduced for stage in setup.stack.stages)
    return ARRAYS if any(isinstance(s, Flattened) and s.flat.array_sorts for s in steps) else SAFETY
