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
from runscripts._research.training.corpus import Sample, balance, split, survey
from runscripts._research.training.cost import WORK_PER_SECOND
from runscripts._research.training.direct_search import combined, mean, refine
from runscripts._research.training.fates import fate_pairs
from runscripts._research.training.identity import stem
from runscripts._research.training.pairwise import Pairs, fit_pairwise, with_events

RANKER_FILE = "ranker.json"
_FOLDS = 3
_POINTS_OF_CTGS = "ctg", "effort"
_MOST_WORK_FOR_CONTINUATIONS = 0.3 * WORK_PER_SECOND  # Each costs half a run, for one label.

_LIKE_BASELINE: Weights = {
    "cp1": {"idleness": 0.5},
    "cp2": {"frame": -8, "depth": 1, "length": -0.05},
    "cp3": {"length": -1},
}
_UNLABELLED: Weights = {
    # Most other features are counts over the whole run, which hardly move once it is long.
    "cp1": {"idleness": 3, "in_parent": -4, "keeps_parent": 20},
    "ctg": {"constant": 0.8, "deletion_rate": 1, "blocked": 0.5, "frames_below_top": -0.5},
    "effort": {"constant": -0.5, "probe": 1, "constant*pressure": 0.5, "constant*crowding": 0.5},
    "decline": {"constant": -0.5, "idleness": 1},
}
"""First guesses for the choices that a lemma's fate says nothing about."""
_FOR_PAPER: Weights = {"decline": {"constant": 0.6}}
"""Without lifting, far more lemmas are of no lasting use."""


@dataclass(frozen=True)
class Plan:
    objective: Objective
    seconds: float
    events: int
    generations: int
    seed: int
    plain: bool


def train(
    models: dict[Model, Path], folder: Path, plan: Plan, executor: Executor
) -> dict[str, Score]:
    """Writes the mean of the best method's rankers, and returns all scores, best first."""
    settings = {
        "version": __version__,
        **{name: value for name, value in asdict(plan).items() if name != "generations"},
        "plain": plan.plain or None,  # As in the journals from before that option.
        "models": {model.name: model.sha256 for model in models},
    }
    with open_journal(folder, settings, executor) as journal:
        work_limit = round(plan.seconds * WORK_PER_SECOND)
        samples = survey(models, plan.objective, work_limit, plan.plain, journal)
        folds = split(samples, _FOLDS, plan.seed)
        pairs = _label(samples, plan, journal)
        candidates = {"pairwise": [_fit(pairs, plan, without=fold) for fold in folds]}
        if plan.generations:
            candidates["direct search"] = refine(
                candidates["pairwise"], folds, plan.objective, plan.generations, plan.seed, journal
            )
        stage = f"comparison after {plan.generations} generations"
        scores = compare(stage, candidates, folds, plan.objective, journal)
        ranked = dict(sorted(scores.items(), key=lambda row: row[1].objective))
        method = next(iter(ranked))
        manifest = {
            "method": method,
            "version": __version__,
            "settings": asdict(plan),
            "pairs": {p: sum(len(each[p]) for each in pairs.values()) for p in FEATURES},
            "validation_scores": {name: asdict(score) for name, score in ranked.items()},
            "corpus": sorted(stem(model.name) for model in models),
            "fitting": {sample.canonical: sample.model for sample in samples},
        }
        unmet = _POINTS_OF_CTGS if plan.plain else ()
        weights = {p: each for p, each in mean(candidates[method]).items() if p not in unmet}
        write_whole(folder / RANKER_FILE, format_ranker(weights, manifest))
    return ranked


def _label(samples: list[Sample], plan: Plan, journal: Journal) -> dict[Sample, Pairs]:
    short = [
        sample
        for sample in samples
        if sample.baseline.work <= _MOST_WORK_FOR_CONTINUATIONS and not sample.baseline.checkpoint
    ]
    events = journal.complete(
        "continuations",
        {s.name: partial(sample_events, s, plan.objective, plan.events, plan.seed) for s in short},
    )
    fates = journal.complete("fates", {s.name: partial(fate_pairs, s, plan.seed) for s in samples})
    return {s: with_events(fates[s.name], events.get(s.name, [])) for s in samples}


def _fit(pairs: dict[Sample, Pairs], plan: Plan, without: list[Sample]) -> Weights:
    samples = [sample for sample in pairs if sample not in without]
    fitted = fit_pairwise([pairs[sample] for sample in samples], balance(samples))
    return combined([{**_LIKE_BASELINE, **fitted}, _UNLABELLED, _FOR_PAPER if plan.plain else {}])
