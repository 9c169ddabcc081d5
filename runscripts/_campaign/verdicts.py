"""Weigh the runs of a campaign against each other and against the expected verdicts."""

from collections import defaultdict
from dataclasses import dataclass

from runscripts._campaign.store import Campaign, RunKey
from runscripts._common.records import Model, Outcome, Record


@dataclass(frozen=True)
class Verdicts:
    solved: set[RunKey]
    contradictory: set[RunKey]
    flags: list[str]  # One line for each contradiction and each rejection.


def entrant_name(tool: str, seed: int | None) -> str:
    return tool if seed is None else f"{tool} (seed {seed})"


def weigh(campaign: Campaign) -> Verdicts:
    by_model: dict[str, dict[RunKey, Record]] = defaultdict(dict)
    for key, record in campaign.records.items():
        by_model[record.model][key] = record
    verdicts = Verdicts(set(), set(), [])
    for model in campaign.manifest.models:
        _weigh_model(model, by_model[model.name], verdicts)
    return verdicts


def _weigh_model(model: Model, records: dict[RunKey, Record], verdicts: Verdicts) -> None:
    answered = {key: record for key, record in records.items() if record.answer}
    expected = {model.expected} - {"unknown"}
    claims = {r.answer for r in answered.values() if r.outcome is not Outcome.REJECTED}
    certified = {r.answer for r in answered.values() if r.outcome is Outcome.CERTIFIED}
    best_evidence = certified or expected or claims
    for key, record in answered.items():
        undisputed = record.outcome is Outcome.UNCHECKED and best_evidence == {record.answer}
        if record.outcome is Outcome.CERTIFIED or undisputed:
            verdicts.solved.add(key)

    if len({*expected, *(record.answer for record in answered.values())}) > 1:
        verdicts.contradictory.update(answered)
        voices = [f"expected {verdict}" for verdict in expected] + sorted(
            f"{entrant_name(r.tool, r.seed)} says {r.answer} ({r.outcome})"
            for r in answered.values()
        )
        verdicts.flags.append(f"contradiction on {model.name}: {', '.join(voices)}")
    verdicts.flags.extend(
        f"rejected on {model.name}: {entrant_name(r.tool, r.seed)}: {r.detail} (see {r.log})"
        for r in records.values()
        if r.outcome is Outcome.REJECTED
    )
