"""The engines on random word-level models, against an enumeration of their states."""

import os
from functools import cache

import pytest
from solving import solve
from words import (
    btorsim_accepts,
    cerbtora_accepts,
    enumerated_word_verdict,
    needs_word_tools,
    parse,
    random_words,
)

from capdr._system.work import GaveUpError
from capdr._tuning import words as tuned
from certifaiger_compat import check_certificate

MODELS = int(os.environ.get("CAPDR_WORD_MODELS", "100"))


@cache
def cases(**kind):
    texts = [random_words(seed, **kind) for seed in range(MODELS)]
    return [(text, parse(text), enumerated_word_verdict(parse(text))) for text in texts]


def certified(engine, **kind):
    """Each case that the engine answers. Those that may never end get a small budget."""
    budget = {"simulation": 2, "word-bmc": 150, "kind": 150, "word-kind": 150}.get(engine)
    for text, model, expected in cases(**kind):
        try:
            certificate = solve(model, engine, budget)
        except GaveUpError:
            continue
        if certificate:
            assert certificate.verdict == expected, text
            assert check_certificate(model, certificate.data) == expected, text
            yield text, certificate


@pytest.mark.parametrize("live", [False, True])
def test_the_cases_are_varied(live):
    assert 0.2 < sum(expected == "sat" for _, _, expected in cases(live=live)) / MODELS < 0.8


@pytest.mark.parametrize("engine", ["pdr", "pdr-lazy", "pdr-signals", "pdr-xor"])
def test_pdr_decides_every_model(engine):
    assert len([*certified(engine)]) == MODELS


@pytest.mark.parametrize("engine", ["k-liveness", "rlive", "pdr"])
def test_justice(engine):
    assert len([*certified(engine, live=True)]) == MODELS


@pytest.mark.parametrize("engine", ["kind", "word-kind"])
def test_induction(engine):
    assert len([*certified(engine)]) > 0.6 * MODELS


@pytest.mark.parametrize("engine", ["word-bmc", "simulation"])
def test_bugs(engine):
    assert len([*certified(engine)]) > 0.9 * sum(expected == "sat" for _, _, expected in cases())


@pytest.mark.parametrize(
    ("engine", "live"), [("pdr", False), ("kind", False), ("word-kind", False), ("rlive", True)]
)
def test_arrays_that_are_too_large_to_blast(engine, live, monkeypatch):
    monkeypatch.setattr(tuned, "MOST_ADDRESS_BITS", 0)
    assert len([*certified(engine, live=live)]) > 0.6 * MODELS


@needs_word_tools
@pytest.mark.slow
@pytest.mark.parametrize("engine", ["pdr", "pdr-lazy", "kind", "word-kind"])
def test_the_reference_tools_accept_our_certificates(engine, tmp_path):
    model, path, verdicts = tmp_path / "model.btor2", tmp_path / "certificate", set()
    for text, certificate in certified(engine, portable=True):
        model.write_text(text)
        path.write_bytes(certificate.data)
        assert (btorsim_accepts if certificate.verdict == "sat" else cerbtora_accepts)(
            model, path
        ), text
        verdicts.add(certificate.verdict)
    assert verdicts == {"sat", "unsat"}


def test_an_array_input_is_spelt_out_cell_by_cell():
    lines = "1 sort bitvec 32,2 sort array 1 1,3 input 2,4 sort bitvec 1,5 ones 1,6 constd 1 999,"
    lines += "7 read 1 3 5,8 read 1 3 6,9 and 1 7 8,10 redand 4 9,11 bad 10,"
    model = parse(lines.replace(",", "\n"))
    trace = solve(model, "word-bmc").data
    assert (check_certificate(model, trace), b"*" in trace) == ("sat", False)
