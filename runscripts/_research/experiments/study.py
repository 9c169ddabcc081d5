"""Which measurements are made, on which models."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from capdr import __version__, read_model
from capdr.internals import Objective, RankerChoice, bundled_for, choose_ranker
from runscripts._campaign.checker import find_checker
from runscripts._common.errors import BenchError
from runscripts._common.executor import Executor
from runscripts._common.files import write_whole
from runscripts._common.records import Checker, Model
from runscripts._research.experiments import runs
from runscripts._research.experiments.figures import draw_figures
from runscripts._research.experiments.findings import (
    BASELINE,
    LEARNED,
    MINIMIZED,
    ORDERS_ONLY,
    REPROVED,
    Findings,
)
from runscripts._research.experiments.runs import Row, Variant
from runscripts._research.experiments.seeds import is_sizeable
from runscripts._research.experiments.tables import format_tables
from runscripts._research.journal import Journal, open_journal
from runscripts._research.training.cost import WORK_PER_SECOND
from runscripts._research.training.identity import canonical_hash, family, stem
from witness.json_text import parse_json
from witness.text import read_bytes

_EASY_SHARE = 0.02  # Eighty runs of each model make stability costly, so it takes the easy ones.
_STABILITY_SHARE = 0.1
_FURTHER_SEEDS = 1, 2
_TIME_TO_REPROVE = 4  # Times the limit, so that only its budget of work ends it.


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
    engine = "pdr-paper" if plain else "pdr"
    path = bundled_for(engine) if ranker == "learned" else Path(ranker)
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
    variant = Variant(engine, ranking, "none", time_limit, objective)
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
        ORDERS_ONLY: only("cp1", "ctg", "effort", "cp2", "cp3"),
        LEARNED: learned,
        MINIMIZED: replace(learned, minimize="inv-min"),
    }


def _measure(paths: dict[str, Path], setting: Setting, journal: Journal) -> Findings:
    variants, limit = _variants(setting.learned), setting.learned.time_limit
    timed, untimed = partial(runs.solve, checker=setting.checker), partial(runs.solve, checker=None)

    def each(
        stage: str,
        models: Collection[str],
        chosen: dict[str, Variant],
        job: Callable[[Path, Variant], Any] = untimed,
    ) -> dict[str, dict[str, Any]]:
        """The variants take turns on each model, so that they share the noise."""
        jobs = {f"{n}/{m}": partial(job, paths[m], v) for m in models for n, v in chosen.items()}
        values = journal.complete(stage, jobs)
        return {name: {model: values[f"{name}/{model}"] for model in models} for name in chosen}

    def picked(*names: str) -> dict[str, Variant]:
        return {name: variants[name] for name in names}

    def solved(name: str, verdicts: Collection[str]) -> list[str]:
        return [model for model, row in rows[name].items() if row["result"] in verdicts]

    rows = each("overall", paths, picked(BASELINE, LEARNED), timed)
    answered = solved(LEARNED, ("sat", "unsat"))
    rows |= each("inv-min", answered, picked(MINIMIZED), timed)
    proved = [solved(name, ("unsat",)) for name in (BASELINE, LEARNED)]
    by_either, by_both = sorted({*proved[0], *proved[1]}), sorted({*proved[0]} & {*proved[1]})
    rows |= each("ablation", by_either, {n: v for n, v in variants.items() if n not in rows})
    seeds = _by_seed(rows, variants, each, by_either)
    repeats = each("replay", solved(MINIMIZED, ("sat", "unsat")), picked(MINIMIZED), runs.repeat)
    with_msis = {
        name: replace(variants[name], minimize="msis", time_limit=2 * limit)
        for name in (BASELINE, LEARNED)
    }
    msis = each("msis", by_both, with_msis)
    easy = [
        m for m in by_both if rows[BASELINE][m]["work"] <= _EASY_SHARE * limit * WORK_PER_SECOND
    ]
    unstable = partial(runs.instability, work_limit=_STABILITY_SHARE * limit * WORK_PER_SECOND)
    seen = {family(name) for name in setting.trained_on.values()}
    return Findings(
        rows={name: rows[name] for name in variants},
        seeds=seeds,
        msis=msis,
        instability=each("stability", easy, variants, unstable),
        repeats=repeats[MINIMIZED],
        unseen={model for model in paths if family(model) not in seen},
    )


def _by_seed(
    first: dict[str, dict[str, Row]],
    variants: dict[str, Variant],
    each: Callable[[str, Collection[str], dict[str, Variant]], dict[str, dict[str, Row]]],
    models: Collection[str],
) -> dict[str, list[dict[str, Row]]]:
    """Adds further seeds to the runs under seed 0, and proves the sizeable proofs again."""
    names, learned = (BASELINE, LEARNED, ORDERS_ONLY, MINIMIZED), variants[LEARNED]
    rounds = [{name: first[name] for name in names}]
    for seed in _FURTHER_SEEDS:
        rounds.append(
            each(f"seed {seed}", models, {n: replace(variants[n], seed=seed) for n in names})
        )
    for seed, rows in enumerate(rounds):
        sizeable = [model for model, row in rows[MINIMIZED].items() if is_sizeable(row)]
        limit = _TIME_TO_REPROVE * learned.time_limit
        again = replace(learned, minimize="reprove", time_limit=limit, seed=seed)
        rows |= each(f"seed {seed}", sizeable, {REPROVED: again})
    return {name: [rows[name] for rows in rounds] for name in rounds[0]}
