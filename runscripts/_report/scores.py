"""HWMCC's scores, for each tool and seed."""

from collections import defaultdict
from dataclasses import dataclass

from runscripts._campaign.store import Campaign
from runscripts._campaign.tools import seeds_of
from runscripts._campaign.verdicts import Verdicts, entrant_name
from runscripts._common.records import Outcome

HEADER = ("tool", "runs", "solved", "sat", "unsat", "certified", "unique", "PAR-2")


@dataclass(frozen=True)
class Score:
    tool: str
    seed: int | None
    seconds: dict[str, float | None]  # For each model that it ran on; None if it is not solved.
    sat: int
    certified: int
    unique: int
    par2: float | None

    @property
    def name(self) -> str:
        return entrant_name(self.tool, self.seed)

    @property
    def solved_seconds(self) -> list[float]:
        return sorted(seconds for seconds in self.seconds.values() if seconds is not None)

    @property
    def row(self) -> tuple[str, ...]:
        solved = len(self.solved_seconds)
        counts = len(self.seconds), solved, self.sat, solved - self.sat, self.certified, self.unique
        return self.name, *map(str, counts), "" if self.par2 is None else f"{self.par2:.2f}"


def rank(campaign: Campaign, verdicts: Verdicts) -> list[Score]:
    """Score every entrant, the best first."""
    solvers: dict[str, set[str]] = defaultdict(set)
    for solver, _, model in verdicts.solved:
        solvers[model].add(solver)
    penalty = 2 * campaign.manifest.conditions.limits.seconds

    def score(tool: str, seed: int | None) -> Score:
        records = {key: r for key, r in campaign.records.items() if key[:2] == (tool, seed)}
        solved = [record for key, record in records.items() if key in verdicts.solved]
        seconds: dict[str, float | None] = {record.model: None for record in records.values()}
        seconds.update({record.model: record.run.seconds for record in solved})
        total = sum(penalty if value is None else value for value in seconds.values())
        return Score(
            tool=tool,
            seed=seed,
            seconds=seconds,
            sat=sum(record.answer == "sat" for record in solved),
            certified=sum(record.outcome is Outcome.CERTIFIED for record in solved),
            unique=sum(solvers[record.model] == {tool} for record in solved),
            par2=total / len(records) if records else None,
        )

    tools, seeds = campaign.manifest.tools, campaign.manifest.seeds
    scores = [score(tool.name, seed) for tool in tools for seed in seeds_of(tool, seeds)]
    return sorted(scores, key=lambda entry: (-len(entry.solved_seconds), entry.par2 or penalty))
