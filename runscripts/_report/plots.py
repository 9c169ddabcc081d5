"""The geometry of the plots, as fractions of each axis. The page's template draws it."""

import math
from dataclasses import dataclass
from itertools import combinations, product

from runscripts._report.scores import Score

Tick = tuple[float, str]
_TIME_SHARE = 0.92  # The rest of a time axis is the margin in which unsolved runs lie.


@dataclass(frozen=True)
class TimeAxis:
    """Seconds on a logarithmic scale, from a power of ten up to the time limit."""

    lowest_power: int
    limit: float

    @classmethod
    def spanning(cls, scores: list[Score], limit: float) -> "TimeAxis":
        fastest = min((s for score in scores for s in score.solved_seconds), default=limit)
        return cls(math.floor(math.log10(min(max(fastest, 0.001), limit / 10))), limit)

    def position(self, seconds: float | None) -> float:
        if seconds is None:
            return (1 + _TIME_SHARE) / 2
        decades = math.log10(max(seconds, 10.0**self.lowest_power)) - self.lowest_power
        return _TIME_SHARE * decades / (math.log10(self.limit) - self.lowest_power)

    @property
    def ticks(self) -> list[Tick]:
        powers = (10.0**n for n in range(self.lowest_power, math.ceil(math.log10(self.limit))))
        roomy = [value for value in powers if self.position(value) < _TIME_SHARE - 0.08]
        return [(self.position(value), f"{value:g}") for value in (*roomy, self.limit)]


@dataclass(frozen=True)
class Cactus:
    count_ticks: list[Tick]
    curves: list[tuple[Score, list[tuple[float, float]]]]


@dataclass(frozen=True)
class Scatter:
    across: str
    up: str
    points: list[tuple[float, float, str]]


def cactus(scores: list[Score], axis: TimeAxis) -> Cactus:
    """For each entrant, the steps of how many models it solves within a given time."""
    most = max(1, *(len(score.solved_seconds) for score in scores))
    steps = (digit * 10**power for power in range(10) for digit in (1, 2, 5))
    step = next(step for step in steps if most <= 8 * step)
    top = (most // step + 1) * step
    curves = []
    for score in scores:
        corners = [(0.0, 0.0)]
        for count, seconds in enumerate(score.solved_seconds):
            corners += [(axis.position(seconds), n / top) for n in (count, count + 1)]
        curves.append((score, [*corners, (axis.position(axis.limit), corners[-1][1])]))
    return Cactus([(count / top, str(count)) for count in range(0, top + 1, step)], curves)


def scatters(tools: list[str], scores: list[Score], axis: TimeAxis) -> list[Scatter]:
    """For each pair of tools, one point for each model and seed that either solves."""
    plots = {pair: Scatter(*pair, []) for pair in combinations(tools, 2)}
    for across, up in product(scores, repeat=2):
        plot = plots.get((across.tool, up.tool))
        if not plot or len({across.seed, up.seed} - {None}) > 1:
            continue
        for model in sorted(across.seconds.keys() & up.seconds.keys()):
            x, y = across.seconds[model], up.seconds[model]
            if (x, y) != (None, None):
                label = f"{model}: {across.name} {_spell(x)}, {up.name} {_spell(y)}"
                plot.points.append((axis.position(x), axis.position(y), label))
    return [*plots.values()]


def _spell(seconds: float | None) -> str:
    return "unsolved" if seconds is None else f"{seconds:.2f} s"
