"""Which measurements are made, on which models."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from capdr import __version__, read_model
from capdr.internals import BUNDLED, Objective, RankerChoice, choose_ranker
from runscripts._campaign.checker import find_checker
from runscripts._common.errors import BenchError
from runscripts._common.executor import Executor
from runscripts._common.files import write_whole
from runscripts._common.records import Checker, Model
from runscripts._research.experiments import runs
from runscripts._research.experiments.figures import draw_figures
from runscripts._research.experiments.findings import BASELINE, LEARNED, MINIMIZED, Findings
from runscripts._research.experiments.runs import Variant
from runscripts._research.experiments.tables import format_tables
from runscripts._research.journal import Journal, open_journal
from runscripts._research.training.cost import WORK_PER_SECOND
from runscripts._research.training.identity import canonical_hash, family, stem
from witness.json_text import parse_json
from witness.text import read_bytes

_EASY_SHARE = 0.02  # Seventy runs of each model make stability costly, so it takes the easy ones.
_STABILITY_SHARE = 0.1


@dataclass(frozen=True)
class Setting:
    learned: Variant
    checker: Checker | None
    corpus: frozenset[str]
    """The names of all models that training was given."""
    trained_on: dict[str, str]
    """The names of those that it used, by canonical hash."""


def make_setting(
    objective: Objective, ranker: str, time_limit: float, plain: bool, checker: str | None
) -> Setting:
    path = BUNDLED if ranker == "learned" else Path(ranker)
    ranking = choose_ranker(path)
    try:
        manifest = parse_json(read_bytes(path), str(path))["training"]
        corpus, used = (
            frozenset(manifest["corpus"]),
            {**manifest["fitting"], **manifest.get("validation", {})},
        )
    except (KeyError, TypeError, AttributeError):
        raise BenchError(
            f"{path}: training: lacks the manifest that shows a split to be clean"
        ) from None
    variant = Variant("pdr-paper" if plain else "pdr", ranking, "none", time_limit, objective)
    found = find_checker(None if checker == "PATH" else checker) if checker else None
    return Setting(variant, found, corpus, used)


def run_study(models: dict[Model, Path], folder: Path, setting: Setting, executor: Executor) -> str:
    """Returns the tables, which it also writes."""
    learned = setting.learned
    settings = {
        "version": __version__,
        "ranker": learned.ranking.name,
        "setting": [learned.engine, learned.time_limit, learned.objective, bool(setting.checker)],
        "models": {model.name: model.sha256 for model in models},
    }
    paths = {model.name: path for model, path in models.items()}
    with open_journal(folder, settings, executor) as journal:
        _refuse_overlap(paths, setting, journal)
        findings = _measure(paths, setting, journal)
        write_whole(folder / "tables.md", tables := format_tables(findings))
        draw_figures(findings, folder)
    return tables


def _identity(path: Path) -> str:
    return canonical_hash(read_model(path))


def _refuse_overlap(paths: dict[str, Path], setting: Setting, journal: Journal) -> None:
    jobs = {name: partial(_identity, path) for name, path in paths.items()}
    for name, digest in journal.complete("identity", jobs).items():
        if twin := stem(name) if stem(name) in setting.corpus else setting.trained_on.get(digest):
            raise BenchError(f"{name}: the ranker was trained on this model, under the name {twin}")


def _variants(learned: Variant) -> dict[str, Variant]:
    weights = learned.ranking.weights or {}

    def only(*points: str) -> Variant:
        kept = {point: weights[point] for point in points if point in weights}
        return replace(learned, ranking=RankerChoice.linear(kept))

    return {
        BASELINE: replace(learned, ranking=RankerChoice("baseline")),
        "random": replace(learned, ranking=RankerChoice("random")),
        "shortest-first": replace(learned, ranking=RankerChoice("shortest")),
        "CP1": only("cp1", "ctg", "effort"),
        "CP1+2": only("cp1", "ctg", "effort", "cp2"),
        LEARNED: learned,
        MINIMIZED: replace(learned, minimize="inv-min"),
    }


def _measure(paths: dict[str, Path], setting: Setting, journal: Journal) -> Findings:
    variants, limit = _variants(setting.learned), setting.learned.time_limit

    def each(
        stage: str,
        job: Callable[[Path, Variant], Any],
        models: Collection[str],
        chosen: dict[str, Variant],
    ) -> dict[str, dict[str, Any]]:
        """The variants take turns on each model, so that they share the noise."""
        jobs = {f"{n}/{m}": partial(job, paths[m], v) for m in models for n, v in chosen.items()}
        values = journal.complete(stage, jobs)
        return {name: {model: values[f"{name}/{model}"] for model in models} for name in chosen}

    def picked(*names: str) -> dict[str, Variant]:
        return {name: variants[name] for name in names}

    def solved(name: str, verdicts: Collection[str]) -> list[str]:
        return [model for model, row in rows[name].items() if row["result"] in verdicts]

    timed, untimed = partial(runs.solve, checker=setting.checker), partial(runs.solve, checker=None)
    rows = each("overall", timed, paths, picked(BASELINE, LEARNED))
    answered = solved(LEARNED, ("sat", "unsat"))
    rows |= each("inv-min", timed, answered, picked(MINIMIZED))
    proved = [solved(name, ("unsat",)) for name in (BASELINE, LEARNED)]
    by_either, by_both = sorted({*proved[0], *proved[1]}), sorted({*proved[0]} & {*proved[1]})
    repeats = each("replay", runs.repeat, solved(MINIMIZED, ("sat", "unsat")), picked(MINIMIZED))
    rows |= each(
        "ablation", untimed, by_either, {n: v for n, v in variants.items() if n not in rows}
    )
    with_msis = {
        name: replace(variants[name], minimize="msis", time_limit=2 * limit)
        for name in (BASELINE, LEARNED)
    }
    msis = each("msis", untimed, by_both, with_msis)
    easy = [
        m for m in by_both if rows[BASELINE][m]["work"] <= _EASY_SHARE * limit * WORK_PER_SECOND
    ]
    unstable = partial(runs.instability, work_limit=_STABILITY_SHARE * limit * WORK_PER_SECOND)
    seen = {family(name) for name in setting.trained_on.values()}
    return Findings(
        rows={name: rows[name] for name in variants},
        msis=msis,
        instability=each("stability", unstable, easy, variants),
        repeats=repeats[MINIMIZED],
        unseen={model for model in paths if family(model) not in seen},
    )
