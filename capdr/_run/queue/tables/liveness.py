"""The schedule for justice properties."""

from capdr._run.queue.tables.row import Row

# fmt: off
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
# fmt: on
