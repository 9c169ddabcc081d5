"""The stages of training, in their order."""

from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

from capdr import __version__
from capdr.internals import FEATURES, Objective, Weights, format_ranker
from runscripts._common.executor import Executor
from runscripts._common.files import write_whole
from runscripts._common.records import Model
from runscripts._research.journal import Journal, open_journal
from runscripts._research.training.compare import Score, compare
from runscripts._research.training.continuations import sample_events
from runscripts._research.training.corpus import Sample, split, survey
from runscripts._research.training.cost import WORK_PER_SECOND
from runscripts._research.training.direct_search import HINTS, LIKE_BASELINE, added, refine
from runscripts._research.training.identity import stem
from runscripts._research.training.pairwise import fit_pairwise, preferences

RANKER_FILE = "ranker.json"
_FRESH_SEED = 1  # The survey chose its models by their luck under seed 0.


@dataclass(frozen=True)
class Plan:
    objective: Objective
    seconds: float
    events: int
    generations: int
    seed: int


def train(
    models: dict[Model, Path], folder: Path, plan: Plan, executor: Executor
) -> dict[str, Score]:
    """Writes the ranker that does best in validation, and returns all scores, best first."""
    settings = {
        "version": __version__,
        "features": FEATURES,
        **{name: value for name, value in asdict(plan).items() if name != "generations"},
        "models": {model.name: model.sha256 for model in models},
    }
    with open_journal(folder, settings, executor) as journal:
        samples = survey(models, plan.objective, round(plan.seconds * WORK_PER_SECOND), journal)
        fitting, validation = split(samples, plan.seed)
        candidates, pairs = _fit(fitting, plan, journal)
        stage = f"validation after {plan.generations} generations"
        scores = compare(
            stage, [*candidates.values()], validation, plan.objective, _FRESH_SEED, journal
        )
        ranked = dict(
            sorted(zip(candidates, scores, strict=True), key=lambda row: row[1].objective)
        )
        method = next(iter(ranked))
        manifest = {
            "method": method,
            "version": __version__,
            "settings": asdict(plan),
            "pairs": pairs,
            "validation_scores": {name: asdict(score) for name, score in ranked.items()},
            "corpus": sorted(stem(model.name) for model in models),
            "fitting": {sample.canonical: stem(sample.name) for sample in fitting},
            "validation": {sample.canonical: stem(sample.name) for sample in validation},
        }
        write_whole(folder / RANKER_FILE, format_ranker(candidates[method], manifest))
    return ranked


def _fit(
    samples: list[Sample], plan: Plan, journal: Journal
) -> tuple[dict[str, Weights], dict[str, int]]:
    """The weights by each method, and how many pairs each choice point gave."""
    jobs = {
        s.name: partial(sample_events, s, plan.objective, plan.events, plan.seed) for s in samples
    }
    events = [
        event for found in journal.complete("continuations", jobs).values() for event in found
    ]
    pairwise = fit_pairwise(events)
    candidates = {"pairwise": pairwise, "pairwise+baseline": added(pairwise, LIKE_BASELINE)}
    if plan.generations:
        starts = [*candidates.values(), LIKE_BASELINE, added(LIKE_BASELINE, HINTS)]
        scores = compare("starting point", starts, samples, plan.objective, _FRESH_SEED, journal)
        start, _ = min(zip(starts, scores, strict=True), key=lambda row: row[1].objective)
        refined = refine(start, samples, plan.objective, plan.generations, plan.seed, journal)
        candidates["cma-es"] = refined
    return candidates, {point: sum(1 for _ in preferences(events, point)) for point in FEATURES}
