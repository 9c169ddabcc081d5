"""Our checker against the real Certifaiger."""

import os
from collections import Counter
from dataclasses import replace
from itertools import count, islice
from pathlib import Path
from random import Random

import pytest
from circuits import enumerated_verdict, random_circuit
from solving import solve
from tools import certifaiger_accepts, needs_reference_tools, save

from certifaiger_compat import RejectedError, check_certificate
from certifaiger_compat._mapping import shared_signals
from witness import InputError, read_model
from witness.certificate import parse_certificate

pytestmark = needs_reference_tools

MUTANTS = 1200


def we_accept(model, path):
    try:
        return check_certificate(model, path.read_bytes()) == "unsat"
    except RejectedError:
        return False


def mutate(witness, model, random):
    def literal(circuit):
        return random.randrange(2 * circuit.variable_count)

    kinds = ["bads", "constraint"] + ["gate", "gate"] * bool(witness.lefts)
    kinds += ["nexts", "resets"] * bool(witness.nexts)
    kind = random.choice(kinds + ["map", "names"] * bool(shared_signals(model, witness)))
    if kind == "constraint":
        return replace(
            witness, constraints=[*witness.constraints[random.randint(0, 1) :], literal(witness)]
        )
    if kind in ("map", "names"):
        pairs = [*map(list, shared_signals(model, witness))]
        pair = random.choice(pairs)
        change = random.randrange(4)
        if change == 0:
            pairs.remove(pair)
        elif change == 1:
            pair[1] ^= 1
        elif change == 2:
            other = random.choice(pairs)
            pair[1], other[1] = other[1], pair[1]
        else:
            pair[1] = random.randrange(2, 2 * model.first_gate)
        if kind == "map":
            return replace(
                witness, comments=[f"MAPPING {len(pairs)}", *(f"{w} {m}" for w, m in pairs)]
            )
        keys = {signal: ("i", n) for n, signal in enumerate(witness.inputs)}
        keys |= {signal: ("l", n) for n, signal in enumerate(witness.latches)}
        return replace(witness, comments=[], symbols={keys[w]: f"= {m}" for w, m in pairs})
    section = random.choice(["lefts", "rights"]) if kind == "gate" else kind
    literals = list(getattr(witness, section))
    position = random.randrange(len(literals))
    other = (
        random.randrange(2 * (witness.first_gate + position))
        if kind == "gate"
        else literal(witness)
    )
    literals[position] = random.choice([literals[position] ^ 1, 1, other])
    return replace(witness, **{section: literals})


@pytest.mark.slow
def test_mutated_witnesses(tmp_path):
    random = Random(0)
    safe = (m for m in map(random_circuit, count()) if enumerated_verdict(m) == "unsat")
    outcomes = Counter()
    for model in islice(safe, MUTANTS // 8):
        model_path = save(model, tmp_path / "model.aag")
        witness = parse_certificate(solve(model).data, "witness")
        for _ in range(8):
            path = save(mutate(witness, model, random), tmp_path / "witness.aag")
            accepted = certifaiger_accepts(model_path, path)
            assert we_accept(model, path) == accepted, (model_path.read_text(), path.read_text())
            outcomes[accepted] += 1
    assert min(outcomes[True], outcomes[False]) > MUTANTS // 5


@pytest.mark.skipif("CERTIFAIGER_TESTS" not in os.environ, reason="needs CERTIFAIGER_TESTS")
@pytest.mark.slow
def test_certifaigers_own_examples():
    outcomes = set()
    for witness in Path(os.environ["CERTIFAIGER_TESTS"]).glob("*_witness.a?g"):
        model_path = witness.with_name(witness.name.replace("_witness", "_model"))
        try:
            model = read_model(model_path)
        except InputError as error:
            assert "justice" in str(error)
            continue
        accepted = certifaiger_accepts(model_path, witness)
        assert we_accept(model, witness) == accepted, witness
        outcomes.add(accepted)
    assert outcomes == {True, False}
