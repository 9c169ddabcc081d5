"""Random programs as relations: their recovered functions against exhaustive enumeration."""

from collections import Counter
from dataclasses import replace
from itertools import product
from random import Random

import pytest
from circuits import enumerated_verdict, evaluate
from solving import UNCOUNTED, solve

from capdr._kernel import Playback
from capdr._kernel import recover_functions as recover_within
from capdr._reduce.bits.functions import recover_functions
from capdr._reduce.bits.start_up import skip_start_up
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.step import Refinement
from certifaiger_compat import check_certificate
from witness import Circuit
from witness.builder import Builder


def program(seed, flagged):
    """Two or three latches take inputs, which branches and a temporary tie to their old values."""
    random = Random(seed)
    count = random.randint(2, 3)
    shell = Circuit(input_count=count + 2, nexts=[0] * (count + 2), resets=[0] * (count + 2))
    builder = Builder(shell)
    *proposed, temporary, free = shell.inputs
    *state, valid, started = shell.latches

    def term(known):
        first, second = (random.choice([1, *known]) ^ random.randint(0, 1) for _ in range(2))
        return random.choice([builder.conjoin, builder.differ])(first, second)

    def block(targets, known, depth):
        if depth and random.random() < 0.7:
            guard = term(known)
            guards = guard, random.choice([guard ^ 1, guard ^ 1, term(known)])
            return builder.any_of(
                builder.conjoin(g, block(targets, known, depth - 1)) for g in guards
            )
        parts = [builder.differ(each, term(known)) for each in targets if random.random() < 0.97]
        return builder.all_of(parts)

    parts = [block([temporary], [*state, free], 2), block(proposed, [*state, temporary], 2)]
    random.shuffle(parts)
    relation = builder.all_of(parts)
    bad = builder.all_of(latch ^ (random.random() < 0.2) for latch in state)
    if flagged:
        at_start = builder.all_of(each ^ 1 for each in proposed)
        flag = builder.select(started, builder.conjoin(valid, relation), at_start)
        fields = {"resets": [*state, 0, 0], "bads": [builder.conjoin(valid, bad)]}
    else:
        flag, fields = valid, {"bads": [bad], "constraints": [relation]}
    return replace(builder.finish(), nexts=[*proposed, flag, 1], **fields)


def successors(circuit, state):
    steps = (evaluate(circuit, each, state) for each in product((0, 1), repeat=circuit.input_count))
    return {
        tuple(map(step, circuit.nexts)) for step in steps if all(map(step, circuit.constraints))
    }


@pytest.mark.parametrize("flagged", [False, True])
def test_the_functions_have_exactly_the_legal_steps(flagged):
    recovered = 0
    for seed in range(60):
        circuit = program(seed, flagged)
        if not (found := recover_functions(circuit, UNCOUNTED)) or found.problem.input_count > 8:
            continue
        recovered += 1
        for data in product((0, 1), repeat=circuit.latch_count - 2):
            state = *data, 1, 1
            old, new = (successors(each, state) for each in (circuit, found.problem))
            assert {each for each in old if each[-2]} <= new <= old, seed
    assert recovered > 25


@pytest.mark.parametrize("flagged", [False, True])
@pytest.mark.parametrize("recipe", ["pdr-functions", "explicit-functions"])
def test_answers_lift_to_the_relation(recipe, flagged):
    verdicts = Counter()
    for seed in range(80):
        circuit = program(seed, flagged)
        certificate = solve(circuit, recipe, minimize=("none", "inv-min")[seed % 2])
        verdict = check_certificate(circuit, certificate.data, strict=True)
        assert verdict == enumerated_verdict(circuit), seed
        verdicts[verdict] += 1
    assert min(verdicts["sat"], verdicts["unsat"]) > 10


@pytest.mark.parametrize("seed", range(5))
def test_assignments_run_in_their_order_however_they_are_conjoined(seed):
    shell = Circuit(input_count=12, nexts=[24], resets=[0])
    builder, values = Builder(shell), [shell.latches[0], *shell.inputs]
    parts = [builder.differ(*values[n : n + 2]) for n in range(12)]
    Random(seed).shuffle(parts)
    relation = builder.all_of(parts)
    circuit = replace(builder.finish(), constraints=[relation])
    problem = recover_functions(circuit, UNCOUNTED).problem
    assert (list(problem.nexts), list(problem.constraints)) == ([problem.latches[0]], [1])


def test_a_flag_that_can_rise_again_is_no_relation():
    shell = Circuit(input_count=1, nexts=[0, 0], resets=[0, 0])
    builder = Builder(shell)
    flag = builder.differ(2, 4)
    assert not recover_functions(replace(builder.finish(), nexts=[2, flag], bads=[6]), UNCOUNTED)


def test_the_budget_ends_the_attempt():
    circuit = program(1, flagged=False)
    assert recover_within(circuit, 10**6, UNCOUNTED.charge)
    assert not recover_within(circuit, 1, UNCOUNTED.charge)


@pytest.mark.parametrize(("wanted", "withdraws"), [((1, 1), False), ((1, 0), True)])
def test_a_trace_gets_a_start_up_if_there_is_one(wanted, withdraws):
    """Two latches load the same input in the first step, while eight others are cleared."""
    shell = Circuit(input_count=1, nexts=[0] * 11)
    builder, (started, first, second, *cleared) = Builder(shell), shell.latches
    nexts = [1, *(builder.select(started, latch, 2) for latch in (first, second)), *[0] * 8]
    shown = [first ^ wanted[0] ^ 1, second ^ wanted[1] ^ 1]
    bad = builder.all_of([started, *shown, *(latch ^ 1 for latch in cleared)])
    circuit = replace(builder.finish(), nexts=nexts, resets=[0, *shell.latches[1:]], bads=[bad])
    skipped = skip_start_up(circuit, UNCOUNTED)
    run = Counterexample([started, *(literal for literal in shown if not literal & 1)], [[]])
    lifted = skipped.lift_trace(run, UNCOUNTED)
    assert isinstance(lifted, Refinement) == withdraws
    assert withdraws or Playback(circuit, lifted.initial, lifted.inputs).failure == (1, 0)
