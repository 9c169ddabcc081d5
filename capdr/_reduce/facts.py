"""Facts are clauses that hold in all reachable states. Any job may publish some."""

from collections.abc import Sequence
from typing import NamedTuple

from witness.circuit import Clause

Place = tuple[str, ...]
"""The steps that lead from the model to a problem which jobs can share."""


class Batch(NamedTuple):
    """Facts about one problem, on its latches or on gates that read only latches.

    They are inductive together with the batches before them, and with the constraints assumed only
    in the earlier step.
    """

    place: Place
    clauses: Sequence[Clause]
