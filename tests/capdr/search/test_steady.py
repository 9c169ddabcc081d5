"""Random circuits behind a clock and a reset sequence, as Yosys models them."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import product
from random import Random

import pytest
from circuits import evaluate, random_circuit
from solving import search, solve
from tools import aigsim_accepts, certifaiger_accepts, needs_reference_tools, save
from words import cerbtora_accepts, needs_word_tools, parse

from capdr import Options, _kernel
from capdr._certify.certificate import make_certificate
from capdr._certify.minimize.budget import Budget
from capdr._ranking.choice import choose_ranker
from capdr._reduce.reduction import reduce_model
from capdr._reduce.steady import views
from capdr._run.setup import Setup
from capdr._search.answer import SteadyProof
from capdr._search.configurations import PDR_STEADY, PDR_STEADY_SIGNALS
from certifaiger_compat import check_certificate
from witness import Circuit
from witness.builder import Builder


def clocked(seed):
    """A constraint ties the clock input to a latch that toggles, or else every step is an edge."""
    random, design = Random(seed), random_circuit(seed)
    count, delay, toggles = design.latch_count, random.randint(0, 3), random.random() < 0.75
    shell = Circuit(input_count=design.input_count + 1, nexts=[0] * (2 * count + delay + 1))
    builder = Builder(shell)
    *inputs, clock = shell.inputs
    phase, *latches = shell.latches
    held, sampled, waited = latches[:count], latches[count : 2 * count], latches[2 * count :]
    running = waited[-1] if waited else 1
    state = [builder.select(clock, *pair) for pair in zip(sampled, held, strict=True)]
    state = [builder.select(running, bit, random.randint(0, 1)) for bit in state]
    roots = [*design.nexts, *design.bads, *design.constraints]
    roots = builder.copy(design, [0, *inputs, *state], roots)
    bads, constraints = roots[count:][: len(design.bads)], roots[count + len(design.bads) :]
    constraints.append(builder.differ(clock, phase if toggles else 1) ^ 1)
    resets = [random.choice([0, 0, 1, latch, clock]) for latch in held + sampled]
    return replace(
        builder.finish(),
        nexts=[phase ^ 1, *state, *roots[:count], *[1, *waited][:delay]],
        resets=[random.randint(0, 1), *resets, *[0] * delay],
        bads=bads,
        constraints=constraints,
    )


@cache
def certified(configuration):
    """Each model with its certificate, and the way in which the answer was found."""
    found = []
    for seed, model in enumerate(map(clocked, range(400))):
        setup = Setup(reduce_model(model), Options(), choose_ranker("learned"))
        answer = search(setup, configuration, None)
        if isinstance(answer, SteadyProof):
            way = ("proof", bool(answer.view.start_up), answer.view.folded)
        else:
            folds = any(not view.start_up for view in views(setup.reduction.circuit, int))
            way = (type(answer).__name__, folds)
        budget = Budget() if seed % 2 else None
        found.append((model, make_certificate(setup.reduction, answer, Options(), budget), way))
    return found


@pytest.mark.parametrize("configuration", [PDR_STEADY, PDR_STEADY_SIGNALS], ids=lambda c: c.name)
def test_answers_about_views_are_certified(configuration):
    for model, certificate, _ in certified(configuration):
        assert check_certificate(model, certificate.data) == certificate.verdict
    ways = Counter(way for *_, way in certified(configuration))
    for skips, folds in [(True, True), (True, False), (False, True)]:
        assert ways["proof", skips, folds] >= 3, ways
    assert ways["Counterexample", True] >= 10


def test_the_first_certificate_already_lacks_unused_constants_of_the_start_up():
    saved = []
    for model in map(clocked, range(100)):
        setup = Setup(reduce_model(model), Options(), choose_ranker("learned"))
        answer = search(setup, PDR_STEADY, None)
        if isinstance(answer, SteadyProof) and answer.view.start_up:
            raw, first = (
                make_certificate(setup.reduction, answer, Options(minimize=method))
                for method in ("none", "inv-min")
            )
            saved.append(raw.clauses - first.clauses)
    assert min(saved) >= 0 < max(saved)


@needs_reference_tools
@pytest.mark.slow
def test_the_reference_tools_accept_them(tmp_path):
    for model, certificate, way in certified(PDR_STEADY):
        if way[0] == "proof" or way == ("Counterexample", True):
            (path := tmp_path / "certificate").write_bytes(certificate.data)
            accepts = aigsim_accepts if certificate.verdict == "sat" else certifaiger_accepts
            assert accepts(save(model, tmp_path / "model.aig"), path)


def test_defining_inputs_keeps_every_step():
    defined = 0
    for seed in range(300):
        random, circuit = Random(seed), reduce_model(random_circuit(seed)).circuit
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
    assert [view.folded for view in views(reduce_model(model).circuit, int)] == [True]
    assert check_certificate(model, solve(model, PDR_STEADY).data) == "unsat"


@needs_word_tools
def test_cerbtora_accepts_a_folded_proof(tmp_path):
    (model := tmp_path / "model.btor2").write_text(WORDS)
    (witness := tmp_path / "witness.btor2").write_bytes(solve(parse(WORDS), PDR_STEADY).data)
    assert cerbtora_accepts(model, witness)
