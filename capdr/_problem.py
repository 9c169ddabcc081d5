"""What all workers of a race have in common."""

from dataclasses import dataclass

from capdr._options import Options
from capdr._preprocess.reduction import Reduction
from capdr._ranking.choice import Ranking
from witness import Circuit


@dataclass(frozen=True)
class Problem:
    model: Circuit
    reduction: Reduction
    options: Options
    ranking: Ranking
