import json
from itertools import chain
from random import Random

import pytest
from circuits import counter, enumerated_verdict, parity, random_circuit
from solving import solve
from tools import EXAMPLE, save

import capdr
from capdr._ranking import choice
from capdr._ranking.weights import FEATURES, crossed_names, format_ranker, weights_hash

FORMAT_1 = '{"format": 1, "weights": {"cp1": {"idleness": 1, "cone": -0.5}, "cp3": {"length": -1}}}'


def test_the_bundled_ranker_is_the_default():
    bundled = json.loads(choice.BUNDLED.read_text())
    assert capdr.verify(EXAMPLE).statistics["ranker"] == bundled["sha256"]
    assert bundled["training"]["fitting"]


def test_the_papers_pdr_has_a_ranker_of_its_own():
    bundled = json.loads(choice.bundled_for("pdr-paper").read_text())
    assert bundled["training"]["settings"]["plain"]
    result = capdr.verify(EXAMPLE, capdr.Options(engine="pdr-paper"))
    assert result.statistics["ranker"] == bundled["sha256"]


def test_each_seed_leads_to_a_run_of_its_own():
    seeds = [0, 1, 2, 3, 3]
    runs = [solve(parity(6), seed=seed, minimize="none").facts for seed in seeds]
    assert len(set(map(tuple, runs))) == len(set(seeds))


def test_a_broken_bundled_ranker_gives_way_to_the_baseline(monkeypatch, tmp_path, caplog):
    monkeypatch.setattr(choice, "BUNDLED", tmp_path / "absent")
    assert capdr.verify(EXAMPLE).statistics["ranker"] == "baseline"
    assert "using the baseline order" in caplog.text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_ranker_of_format_1_loads(encoding, tmp_path):
    (path := tmp_path / "ranker").write_text(FORMAT_1, encoding=encoding)
    result = capdr.verify(EXAMPLE, capdr.Options(ranker=path))
    assert result.statistics["ranker"] == weights_hash(json.loads(FORMAT_1)["weights"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format": 1,\n"weights" 3}', "line 2: not JSON"),
        ("[]", "not a ranker"),
        ('{"format": 4}', "reads formats 1 to 3"),
        (FORMAT_1.replace("cone", "cone*luck"), "no feature 'cone.luck'"),
        ('{"format": 1, "weights": {"cp9": {}}}', "weights.cp9"),
        (FORMAT_1.replace("cone", "luck"), "no feature 'luck'"),
        (FORMAT_1.replace("-0.5", "NaN"), "weights.cp1.cone: expected a number"),
        (FORMAT_1.replace("{", '{"sha256": "0", ', 1), "does not match"),
    ],
)
def test_a_bad_ranker_is_an_error(text, cause, tmp_path):
    (path := tmp_path / "ranker").write_text(text)
    with pytest.raises(capdr.InputError, match=f"ranker: .*{cause}"):
        capdr.verify(EXAMPLE, capdr.Options(ranker=path))


def test_weights_change_proofs_but_never_verdicts(tmp_path):
    random, path, certificates = Random(0), tmp_path / "ranker", set()
    for seed in range(60):
        weights = {
            point: {name: random.gauss(0, 3) for name in chain(*crossed_names(point))}
            for point in FEATURES
        }
        path.write_text(format_ranker(weights, {}))
        model = random_circuit(seed)
        assert solve(model, ranker=path).verdict == enumerated_verdict(model)
        certificates.add(solve(counter(5, 31, wrap_at=20), ranker=path, minimize="none").data)
    assert len(certificates) > 1


def test_a_ranker_decides_which_ctgs_are_blocked(tmp_path):
    path = save(counter(7, 127, wrap_at=90), tmp_path / "model")

    def work(ranker, engine):
        options = capdr.Options(ranker=ranker, engine=engine, minimize="none")
        return capdr.verify(path, options).statistics["work"]

    for name, constant in {"always": 1, "never": -1}.items():
        (tmp_path / name).write_text(format_ranker({"ctg": {"constant": constant}}, {}))
    with_ctgs, without = work("baseline", "pdr"), work("baseline", "pdr-no-ctg")
    assert with_ctgs != without
    assert work(tmp_path / "always", "pdr") == with_ctgs
    assert work(tmp_path / "never", "pdr") == without


@pytest.mark.parametrize(
    ("weights", "engine"),
    [
        ({"constant": -2}, "pdr-no-ctg"),
        ({"constant": 9}, "pdr-heavy"),
        ({"constant*constrained": 4}, "pdr-no-ctg"),  # That trait is -0.5 without constraints.
        ({}, "pdr"),
    ],
)
def test_a_ranker_chooses_the_effort(weights, engine, tmp_path):
    (path := tmp_path / "ranker").write_text(format_ranker({"effort": weights}, {}))
    model = counter(7, 127, wrap_at=90)

    def work(ranker, engine):
        options = capdr.Options(ranker=ranker, engine=engine, minimize="none")
        return capdr.verify(model, options).statistics["work"]

    assert work(path, "pdr") == work("baseline", engine)


def test_the_objective_has_adjustable_weights():
    options = capdr.Options(objective=(0, 5, 0), engine="pdr")  # Other engines' proofs differ.
    assert capdr.verify(EXAMPLE, options).statistics["objective"] == 10
