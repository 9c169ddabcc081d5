"""Random circuits behind a clock and a reset sequence, as Yosys models them."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import product
from random import Random

import pytest
from circuits import clocked, evaluate, random_circuit
from solving import search, setup_of, solve
from tools import aigsim_accepts, certifaiger_accepts, needs_reference_tools, save
from words import cerbtora_accepts, needs_word_tools, parse

from capdr import Options, _kernel
from capdr._certify.certificate import make_certificate
from capdr._certify.minimize.budget import Budget
from capdr._reduce.bits.folding import Folded
from capdr._reduce.bits.start_up import Skipped
from capdr._reduce.proof import Proof
from certifaiger_compat import check_certificate
from witness.builder import Builder


@cache
def certified(recipe):
    """Each model with its certificate, and the way in which the answer was found."""
    found = []
    for seed, model in enumerate(map(clocked, range(400))):
        stack, answer = search(setup_of(model), recipe)
        kind = "proof" if isinstance(answer, Proof) else "run"
        budget = Budget() if seed % 2 and kind == "proof" else None
        way = kind, *(uses(stack, step) for step in (Skipped, Folded))
        found.append((model, make_certificate(stack, answer, Options(), budget), way))
    return found


def uses(stack, step):
    return any(isinstance(stage.reduced, step) for stage in stack.stages)


@pytest.mark.parametrize("recipe", ["pdr-steady", "pdr-steady-signals"])
def test_answers_about_views_are_certified(recipe):
    for model, certificate, _ in certified(recipe):
        assert check_certificate(model, certificate.data, strict=True) == certificate.verdict
    ways = Counter(way for *_, way in certified(recipe))
    for skips, folds in [(True, True), (True, False), (False, True)]:
        assert ways["proof", skips, folds] >= 3, ways
    assert ways["run", False, True] >= 10


def test_the_first_certificate_already_lacks_unused_constants_of_the_start_up():
    saved = []
    for model in map(clocked, range(100)):
        stack, answer = search(setup_of(model), "pdr-steady")
        if isinstance(answer, Proof) and uses(stack, Skipped):
            raw, first = (
                make_certificate(stack, answer, Options(minimize=method))
                for method in ("none", "inv-min")
            )
            saved.append(raw.clauses - first.clauses)
    assert min(saved) >= 0 < max(saved)


@needs_reference_tools
@pytest.mark.slow
def test_the_reference_tools_accept_them(tmp_path):
    for model, certificate, way in certified("pdr-steady"):
        if way[0] == "proof" or way[2]:
            (path := tmp_path / "certificate").write_bytes(certificate.data)
            accepts = aigsim_accepts if certificate.verdict == "sat" else certifaiger_accepts
            assert accepts(save(model, tmp_path / "model.aig"), path)


def test_defining_inputs_keeps_every_step():
    defined = 0
    for seed in range(300):
        random, circuit = Random(seed), setup_of(random_circuit(seed)).stack.problem
        builder, literals = Builder(circuit), range(2 * circuit.variable_count)
        ties = [builder.differ(random.choice(literals), each) for each in circuit.inputs]
        before = replace(builder.finish(), constraints=[*circuit.constraints, *ties])
        after = _kernel.define_inputs(before)
        defined += len(after.constraints) > len(before.constraints)
        for bits in product((0, 1), repeat=before.first_gate - 1):
            steps = []
            for each in (before, after):
                value = evaluate(each, bits, ())
                allowed = all(map(value, each.constraints))
                steps.append(allowed and [*map(value, [*each.nexts, *each.bads])])
            assert steps[0] == steps[1]
    assert defined > 50


# A counter that wraps at 10, behind a clock that takes two steps.
WORDS = """\
1 sort bitvec 1
2 sort bitvec 4
3 zero 1
4 zero 2
5 constd 2 9
6 state 1 clock
7 state 2 held
8 state 2 sampled
9 init 1 6 3
10 init 2 7 4
11 next 1 6 -6
12 ite 2 6 8 7
13 next 2 7 12
14 eq 1 12 5
15 inc 2 12
16 ite 2 14 4 15
17 next 2 8 16
18 ugt 1 12 5
19 bad 18
"""


def test_a_clock_in_words_is_folded():
    model = parse(WORDS)
    assert uses(search(setup_of(model), "pdr-steady")[0], Folded)
    assert check_certificate(model, solve(model, "pdr-steady").data) == "unsat"


@needs_word_tools
def test_cerbtora_accepts_a_folded_proof(tmp_path):
    (model := tmp_path / "model.btor2").write_text(WORDS)
    (witness := tmp_path / "witness.btor2").write_bytes(solve(parse(WORDS), "pdr-steady").data)
    assert cerbtora_accepts(model, witness)
