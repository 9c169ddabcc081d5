"""Training and the paper's experiments, on a tiny corpus."""

import json
from collections import Counter, defaultdict, namedtuple
from dataclasses import replace
from itertools import chain
from pathlib import Path
from random import Random
from statistics import fmean
from types import SimpleNamespace

import pytest
from circuits import clocked, counter, parity, random_circuit
from tools import save

import capdr
from capdr._options import Objective
from capdr._ranking.choice import RankerChoice
from capdr._ranking.weights import FEATURES
from runscripts._research.experiments.runs import distance
from runscripts._research.experiments.seeds import proofs_by_seed, seed_table
from runscripts._research.training import corpus as corpus_module
from runscripts._research.training import direct_search
from runscripts._research.training.compare import resampled
from runscripts._research.training.continuations import sample_events
from runscripts._research.training.corpus import Sample, split, survey
from runscripts._research.training.cost import Bench, Cost, Form
from runscripts._research.training.fates import fate_pairs
from runscripts._research.training.identity import canonical_hash, family
from runscripts._research.training.pairwise import fit_pairwise, with_events
from witness.writer import format_aiger

Named = namedtuple("Named", "name")


def renumbered(model, path, seed=0):
    """Through an ASCII file with other numbers, in another order."""
    random = Random(seed)
    numbers = [0, *random.sample(range(1, model.variable_count), model.variable_count - 1)]
    header, *lines = format_aiger(model, binary=False).decode().splitlines()
    rows = [[2 * numbers[int(w) >> 1] + int(w) % 2 for w in line.split()] for line in lines]
    inputs, latches = model.input_count, model.first_gate - 1
    for start, stop in ((0, inputs), (inputs, latches), (len(rows) - len(model.lefts), len(rows))):
        rows[start:stop] = random.sample(rows[start:stop], stop - start)
    path.write_text(
        "\n".join([header, *(" ".join(map(str, row)) for row in rows), "c", "hello", ""])
    )
    return path


def test_the_canonical_hash_ignores_numbering_but_not_logic(tmp_path):
    models = [*map(random_circuit, range(40)), counter(4, 9), counter(4, 10)]
    for model in models:
        twin = capdr.read_model(renumbered(model, tmp_path / "twin"))
        assert canonical_hash(twin) == canonical_hash(model)
    assert len(set(map(canonical_hash, models))) == len(models)


def test_families():
    names = ["train/cal102.aig", "6s207rb28.aig", "zipcpu-pfcache-p02.aig.gz", "139442p1.aig"]
    assert [*map(family, names)] == ["cal", "s", "zip", "p"]


@pytest.mark.parametrize(("bits", "wrap_at", "point"), [(8, 170, "cp2"), (6, 45, "cp3")])
def test_continuations_share_their_past(bits, wrap_at, point, tmp_path):
    path = save(counter(bits, 2**bits - 1, wrap_at=wrap_at), tmp_path / "model")
    baseline = Bench(path, Objective()).cost(RankerChoice("baseline"), 0, 10**9)
    events = sample_events(Sample("model", path, "", baseline), Objective(), count=4, seed=0)
    assert {kind for kind, _ in events} >= {"cp1", point}
    assert {outcomes[0][1] for _, outcomes in events} == {baseline.objective}
    assert len({cost for _, outcomes in events for _, cost in outcomes}) > 1


def test_the_pairwise_fit_prefers_what_was_cheaper_or_did_not_fail():
    short, long, recent = [1, 0, 0, 0, 0, 0], [3, 0, 0, 0, 0, 0], [1, 2, 0, 0, 0, 0]
    events = [("cp3", [(long, 2), (short, 1)]), ("cp3", [(short, None), (recent, 9)])]
    assert fit_pairwise([with_events({}, events)], [1]) == {}
    weights = fit_pairwise([with_events({}, 300 * events)], [1])
    assert [*weights] == ["cp3"]
    assert weights["cp3"]["length"] < 0 < weights["cp3"]["recency"]


def test_a_model_counts_by_its_share_and_not_by_its_pairs():
    few, many = (
        with_events({"cp3": n * [[x, 0, 0, 0, 0, 0]]}, []) for n, x in ((60, 1), (900, -1))
    )
    assert fit_pairwise([few, many], [2, 1])["cp3"]["length"] == 1


def test_a_long_run_is_judged_at_a_checkpoint(tmp_path):
    bench = Bench(save(counter(10, 1023), tmp_path / "model"), Objective())
    reached = bench.explore(2_000_000)
    assert reached.checkpoint > 2
    assert reached.work <= 2_000_000
    assert bench.cost(RankerChoice("baseline"), 0, 10**9, reached.checkpoint) == reached


def test_fates_contrast_the_lemmas_that_stay_with_those_that_go(tmp_path):
    path = save(counter(8, 255, wrap_at=170), tmp_path / "model")
    pairs = fate_pairs(Sample("model", path, "", Bench(path, Objective()).explore(10**9)), seed=0)
    assert {len(pair) for pair in pairs["cp1"]} == {len(FEATURES["cp1"])}
    assert fmean(pair[FEATURES["cp3"].index("length")] for pair in pairs["cp3"]) < 0


def samples(*names):
    return [Sample(name, Path(name), name, Cost(1, 1, 1, safe=True)) for name in names]


def test_folds_keep_families_whole():
    corpus = samples("cal1", "cal2", "cal3", "zipcpu", "zipmmu", "bob1", "bob2", "gen")
    for seed in range(5):
        folds = [{family(each.name) for each in fold} for fold in split(corpus, 3, seed)]
        assert len(folds) == 3
        assert sorted(chain(*folds)) == ["bob", "cal", "gen", "zip"]


def test_the_interval_widens_where_families_disagree():
    assert resampled([[-1, 1]] * 6) == (1, 1, 1)
    mean, low, high = resampled([[-1, -1], [1, 1]] * 3)
    assert low < mean == 1 < high


def test_the_direct_search_descends_and_never_meets_its_own_fold(monkeypatch):
    def slopes(sample, trials, *_):
        """Models of the first fold want more effort, and all others less."""
        place = [*direct_search._STEPS].index(("effort", "constant"))
        return [way[place] * (-0.1 if sample.name[0] == "a" else 0.1) for _, way in trials]

    monkeypatch.setattr(direct_search, "_slopes", slopes)
    journal = SimpleNamespace(complete=lambda _, jobs: {name: job() for name, job in jobs.items()})
    folds = [samples("a1", "a2"), samples("b1", "b2")]
    first, second = direct_search.refine([{}, {}], folds, Objective(), 3, 0, journal)
    assert first["effort"]["constant"] < 0 < second["effort"]["constant"]


def test_jaccard_distance():
    assert (distance({1, 2, 3}, {2, 3, 4}), distance(set(), set())) == (0.5, 0)


@pytest.fixture
def corpus(bench):
    Path("corpus").mkdir()
    for name, model in {"a": parity(7), "b": parity(8), "c": counter(9, 511, wrap_at=400)}.items():
        save(model, Path(f"corpus/{name}.aig"))
    return "corpus"


@pytest.mark.slow
def test_training_resumes_and_its_ranker_can_be_studied(bench, corpus):
    command = ["train", corpus, "--out", "trained", "--generations", 2, "--events", 1]
    assert bench(*command).returncode == 0
    first, journal = Path("trained/ranker.json").read_text(), Path("trained/journal.jsonl")
    lines = journal.read_text().splitlines(keepends=True)
    journal.write_text("".join(lines[:-3]).replace(capdr.__version__, "0.1.0", 1) + '["torn')
    resumed = bench(*command)
    assert resumed.returncode == 0
    assert "begun by version 0.1.0" in resumed.stderr
    assert Path("trained/ranker.json").read_text() == first
    assert len(journal.read_text().splitlines()) == len(lines)
    assert "'events' differs" in bench.refusal(*command, "--events", 2)
    manifest = json.loads(first)["training"]
    assert sorted(manifest["fitting"].values()) == ["a", "b", "c"]
    assert manifest["validation_scores"].keys() == {"pairwise", "direct search"}

    study = ["experiments", "models", "--ranker", "trained/ranker.json", "--out"]
    save(counter(5, 31, wrap_at=20), Path("models/counter.aig"))
    tables = bench(*study, "study").stdout
    assert "| learned + inv-min | 3 of 3 (293 of 319) |" in tables
    assert "Replay distance is 0 on 3 of 3" in tables
    header, _, *paired = (line.split(" | ") for line in tables.split("\n\n")[1].splitlines())
    work = {cells[0]: float(cells[header.index("Work")]) for cells in paired}
    assert work["| learned"] == work["| learned + inv-min"] != work["| random"]
    assert "By seed, `learned` finds 2, 2, 2 proofs, and `baseline` 2, 2, 2." in tables
    assert len([*Path("study").glob("*.svg")]) == 3

    renumbered(replace(parity(8), comments=[]), Path("models/disguised.aag"))
    assert "disguised.aag: the ranker was trained on this model" in bench(*study, "again").stderr


@pytest.mark.slow
def test_training_for_the_plain_pdr_runs_that_engine(bench, corpus):
    command = ["train", corpus, "--out", "trained", "--generations", 1, "--events", 1]
    assert bench(*command, "--plain").returncode == 0
    assert json.loads(Path("trained/ranker.json").read_text())["weights"].keys() == {
        "cp1",
        "cp2",
        "cp3",
        "decline",
    }
    entries = Path("trained/journal.jsonl").read_text().splitlines()[1:]
    _, surveyed = dict(map(json.loads, entries))["survey/c.aig"]
    plain, usual = (
        Bench(Path("corpus/c.aig"), Objective(), form).explore(6 * 10**7)
        for form in (Form.PAPER, Form.FOLDED)
    )
    assert Cost(*surveyed) == plain != usual
    assert "'plain' differs" in bench.refusal(*command)


@pytest.mark.slow
def test_a_journal_of_release_0_1_resumes(bench, corpus):
    Path("trained").mkdir()
    released = Path(__file__).with_name("journal-0.1.0.jsonl").read_text()
    (journal := Path("trained/journal.jsonl")).write_text(released)
    resumed = bench("train", corpus, "--out", "trained", "--generations", 1, "--events", 1)
    assert resumed.returncode == 0
    assert journal.read_text().startswith(released)
    assert "survey/" not in journal.read_text().removeprefix(released)


def test_a_corpus_with_nothing_to_learn_is_refused(bench):
    assert "0 of the models suit training" in bench("train", "models", "--out", "trained").stderr


def test_ratios_over_seeds_pair_the_proofs_of_each_seed():
    def proof(literals, work=1):
        return {"result": "unsat", "literals": literals, "lemma_literals": literals, "work": work}

    seeds = {
        "baseline": [{"a": proof(100), "b": proof(2000)}, {"a": proof(100), "b": proof(1000)}],
        "learned": [
            {"a": proof(25), "b": proof(1000)},
            {"a": proof(100), "b": {"result": "unknown"}},
        ],
    }
    findings = SimpleNamespace(seeds=defaultdict(lambda: [{}, {}], seeds), unseen={"b"})
    table = {title: cells for title, *cells in seed_table(findings)}
    half = "0.5 (0.5 to 0.5)"
    assert table["Lemma literals"] == [half, "2", half, "1"]
    assert table["All literals, where the baseline has over 1,500"] == [half, "1", half, "1"]
    assert table["Work, where either takes over a second's"] == ["-", "0", "-", "0"]
    assert "`learned` finds 2, 1 proofs, and `baseline` 2, 2" in proofs_by_seed(findings)


def test_a_model_that_folds_is_surveyed_in_both_forms(tmp_path, monkeypatch):
    monkeypatch.setattr(corpus_module, "_LEAST_WORK", 0)
    monkeypatch.setattr(corpus_module, "_LEAST_SHARE_OF_LIMIT", 0)
    journal = SimpleNamespace(complete=lambda _, jobs: {name: job() for name, job in jobs.items()})
    circuits = {f"clocked{seed}.aig": clocked(seed) for seed in range(10)}
    circuits |= {"counter.aig": counter(4, 15, wrap_at=9), "copy.aig": counter(4, 15, wrap_at=9)}
    models = {Named(name): save(each, tmp_path / name) for name, each in circuits.items()}
    found = Counter(each.model for each in survey(models, Objective(), 10**8, False, journal))
    assert (found["counter"], found["copy"], max(found.values())) == (1, 0, 2)
