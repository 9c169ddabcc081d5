"""What all workers of a race have in common."""

from dataclasses import dataclass

from capdr._options import Options
from capdr._ranking.choice import RankerChoice
from capdr._reduce.reduction import Reduction
from witness import Circuit


@dataclass(frozen=True)
class Setup:
    reduction: Reduction
    options: Options
    ranker: RankerChoice

    @property
    def model(self) -> Circuit:
        return self.reduction.model
