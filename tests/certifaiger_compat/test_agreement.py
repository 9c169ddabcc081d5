"""Our checker against the real Certifaiger."""

import os
import re
import subprocess
from collections import Counter
from dataclasses import replace
from itertools import count, cycle, islice
from pathlib import Path
from random import Random

import pytest
from circuits import enumerated_verdict, random_live_model, random_model
from solving import solve
from tools import aigsim_accepts, certifaiger_accepts, needs_reference_tools, save

from certifaiger_compat import RejectedError, check_certificate
from certifaiger_compat._mapping import shared_signals
from witness import Circuit, InputError, read_model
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
    kinds += ["new fairness", "intervention", "outputs"] + ["fairness"] * bool(witness.fairness)
    kind = random.choice(kinds + ["map", "names"] * bool(shared_signals(model, witness)))
    if kind == "outputs":
        moved = replace(witness, outputs=witness.bads, bads=[])
        return random.choice([moved, replace(witness, outputs=[literal(witness)])])
    if kind in ("new fairness", "intervention"):
        fairness = [literal(witness) for _ in range(random.randint(0, 2))]
        pair = f"{literal(witness)} {max(2, literal(witness))}"
        stated = ["INTERVENTION 1", pair] * (kind == "intervention" and witness.variable_count > 1)
        return replace(witness, fairness=fairness, comments=[*witness.comments, *stated])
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
    safe = (m for m in map(random_model, count()) if enumerated_verdict(m) == "unsat")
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


def mutate_ranking(witness, random):
    justice, comments = [*map(list, witness.justice)], list(witness.comments)
    group, literal = random.choice(justice), random.randrange(2 * witness.variable_count)
    stated = next(n for n, line in enumerate(comments) if line.startswith("INTERVENTION"))
    change = random.randrange(4)
    if change == 0 and group:
        group[random.randrange(len(group))] = random.choice([0, 1, literal])
    elif change == 1 and comments[stated] != "INTERVENTION 0":
        comments[stated + 1] = f"{literal} {comments[stated + 1].split()[1]}"
    else:
        group.insert(random.randint(0, len(group)), literal)
    return replace(witness, justice=justice, comments=comments)


@pytest.mark.slow
def test_mutated_liveness_witnesses(tmp_path):
    random, outcomes = Random(0), Counter()
    live = (m for m in map(random_live_model, count()) if enumerated_verdict(m) == "unsat")
    for model, engine in zip(islice(live, 90), cycle(["k-liveness", "rlive", "pdr"])):
        model_path = save(model, tmp_path / "model.aag")
        witness = parse_certificate(solve(model, engine).data, "witness")
        mutants = [mutate(witness, model, random) for _ in range(3)]
        for mutant in [*mutants, *(mutate_ranking(witness, random) for _ in range(4))]:
            path = save(mutant, tmp_path / "witness.aag")
            try:
                accepted = check_certificate(model, path.read_bytes()) == "unsat"
            except RejectedError as rejection:
                accepted = rejection.obligation == "Covered"  # Certifaiger has no such one.
            theirs = certifaiger_accepts(model_path, path)
            assert accepted == theirs, (model_path.read_text(), path.read_text())
            outcomes[accepted] += 1
    assert min(outcomes[True], outcomes[False]) > 100


@pytest.mark.skipif("CERTIFAIGER_TESTS" not in os.environ, reason="needs CERTIFAIGER_TESTS")
@pytest.mark.slow
def test_certifaigers_own_examples():
    outcomes = set()
    for witness in Path(os.environ["CERTIFAIGER_TESTS"]).glob("*_witness.a?g"):
        model_path = witness.with_name(witness.name.replace("_witness", "_model"))
        model = read_model(model_path)
        accepted = certifaiger_accepts(model_path, witness)
        assert we_accept(model, witness) == accepted, witness
        outcomes.add(accepted)
    assert outcomes == {True, False}


def respell(data, random):
    """One change that leaves the meaning alone, or else makes the file malformed."""
    lines = data.splitlines(keepends=True)
    n = random.randrange(len(lines))
    line = lines[n]
    lines[n] = random.choice(
        [
            *(b" " + line, b"\n" + line, line[:-1] + b" \n", line[:-1] + b"\r\n", line * 2),
            *(line.replace(b" ", b"  ", 1), line.replace(b" ", b"\t", 1), b"c note\n" + line),
            *(b"u1\n" + line, re.sub(rb"\b(\d)", rb"0\1", line), line.replace(b"0", b"x")),
            *(
                line.replace(b"1", b"x"),
                line.replace(b"b0", b"b0 b0"),
                line.replace(b"b0", b"b0b0"),
            ),
        ]
    )
    if random.random() < 0.15 and n:
        lines[n - 1 : n + 1] = line, lines[n - 1]
    others = [data[:-1], data + b"\n", data.replace(b"\n", b"\r\n"), b"\xef\xbb\xbf" + data]
    return random.choice(others) if random.random() < 0.15 else b"".join(lines)


@pytest.mark.slow
def test_we_accept_silently_only_what_the_reference_tools_accept(tmp_path, caplog):
    random, outcomes, path = Random(0), Counter(), tmp_path / "certificate"
    for model in map(random_model, range(150)):
        model_path = save(model, tmp_path / "model.aag")
        certificate = solve(model, ascii_witness=True)
        data, theirs = certificate.data, aigsim_accepts
        if certificate.verdict == "unsat":
            data = data.replace(b"\nc\n", b"\nb0 proof\nc\n")
            theirs = certifaiger_accepts
        for _ in range(10):
            path.write_bytes(respell(data, random))
            caplog.clear()
            try:
                check_certificate(model, path.read_bytes())
            except (RejectedError, InputError):
                continue
            silent = "cannot read it" not in caplog.text
            if "before its operand" in caplog.text:
                continue  # Certifaiger's behaviour is undefined, and may take gigabytes.
            assert silent == theirs(model_path, path), (model_path.read_text(), path.read_bytes())
            outcomes[certificate.verdict, silent] += 1
    assert len(outcomes) == 4
    assert min(outcomes.values()) > 30


@pytest.mark.slow
def test_a_model_has_a_quirk_exactly_if_certifaiger_cannot_read_it(tmp_path):
    random, outcomes = Random(0), Counter()
    for seed in range(600):
        path = save(random_model(seed), tmp_path / ("m.aag", "m.aig")[seed % 2])
        path.write_bytes(respell(path.read_bytes(), random))
        try:
            model = read_model(path)
        except InputError:
            continue
        witness = save(Circuit(), tmp_path / "witness.aag")
        run = subprocess.run(["certifaiger", path, witness], cwd=tmp_path, capture_output=True)
        assert bool(model.quirk) == bool(run.returncode), path.read_bytes()
        outcomes[bool(model.quirk)] += 1
    assert min(outcomes[True], outcomes[False]) > 50
