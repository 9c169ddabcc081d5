"""All measurements of a study, by variant and then by model."""

from collections.abc import Collection
from dataclasses import dataclass

from runscripts._research.experiments.runs import Row

BASELINE, LEARNED, MINIMIZED = "baseline", "learned", "learned + inv-min"
ORDERS_ONLY, REPROVED = "orders only", "learned + reprove"


@dataclass(frozen=True)
class Findings:
    rows: dict[str, dict[str, Row]]
    seeds: dict[str, list[dict[str, Row]]]
    """For some variants, the runs under each seed."""
    msis: dict[str, dict[str, Row]]
    instability: dict[str, dict[str, float | None]]
    repeats: dict[str, Row]
    unseen: Collection[str]
    """The models of families that training did not use."""

    def proofs(self, variant: str) -> dict[str, Row]:
        return {model: row for model, row in self.rows[variant].items() if row["result"] == "unsat"}

    def paired(self, variant: str) -> dict[str, tuple[Row, Row]]:
        """The variant's proof and the baseline's, where both have one."""
        baseline = self.proofs(BASELINE)
        return {m: (row, baseline[m]) for m, row in self.proofs(variant).items() if m in baseline}

    def distances(self, variant: str) -> list[float]:
        return [each for each in self.instability[variant].values() if each is not None]


def ratio(pair: tuple[Row, Row], measure: str) -> float:
    """An empty invariant counts as one literal."""
    own, other = (max(_value(row, measure), 1 if "literals" in measure else 1e-4) for row in pair)
    return own / other


def _value(row: Row, measure: str) -> float:
    if measure == "seconds":
        return float(sum(row[f"{stage}_seconds"] for stage in ("solve", "minimize", "check")))
    if measure == "lemma_literals" and measure not in row:
        measure = "literals"  # The journal of an earlier version has only that count.
    return float(row[measure])
