"""The paper's objective: J = α·time + β·size + γ·check time."""

import math
from typing import NamedTuple


class Objective(NamedTuple):
    alpha: float = 1.0
    beta: float = 0.001
    gamma: float = 1.0

    def cost(self, seconds: float, size: int, check_seconds: float) -> float:
        return self.alpha * seconds + self.beta * size + self.gamma * check_seconds


def checked_objective(weights: tuple[float, ...]) -> Objective:
    if len(weights) != len(Objective._fields) or not all(0 <= each < math.inf for each in weights):
        raise ValueError(f"the objective needs three weights that are not negative, not {weights}")
    return Objective(*weights)
