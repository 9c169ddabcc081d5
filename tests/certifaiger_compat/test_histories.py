"""A guess at the latches' values may save time on a trace, and must change no verdict."""

from collections import Counter
from random import Random

from circuits import random_circuit

from capdr._certify.traces import to_trace
from capdr._kernel import latch_histories
from capdr._reduce.counterexample import Counterexample
from certifaiger_compat import RejectedError, check_certificate
from witness.evaluation import simulate, simulate_at_once
from witness.trace import format_trace


def random_run(seed):
    random = Random(seed)
    model = random_circuit(seed)
    inputs = [[x for x in model.inputs if random.getrandbits(1)] for _ in range(1 + seed % 70)]
    histories = [int(history, 2) for history in latch_histories(model, [], inputs)]
    state = "".join(str(history >> len(inputs) - 1) for history in histories)
    return model, to_trace(model, Counterexample([], inputs)), state, histories


def outcome(model, trace, histories):
    try:
        return check_certificate(model, format_trace(trace), histories=histories)
    except RejectedError as error:
        return str(error)


def test_all_steps_at_once_equal_one_after_another():
    for seed in range(200):
        model, trace, state, histories = random_run(seed)
        run = model, state, trace.inputs, range(2 * model.variable_count)
        assert [*simulate_at_once(*run, histories)] == [*simulate(*run)]


def test_every_wrong_bit_is_noticed():
    for seed in range(40):
        model, trace, state, histories = random_run(seed)
        for latch, right in enumerate(histories):
            for step in range(len(trace.inputs)):
                guess = [*histories[:latch], right ^ 1 << step, *histories[latch + 1 :]]
                assert simulate_at_once(model, state, trace.inputs, [], guess) is None


def test_no_guess_changes_the_outcome():
    accepted = Counter()
    for seed in range(300):
        model, trace, _, histories = random_run(seed)
        wanted = outcome(model, trace, ())
        accepted[wanted == "sat"] += 1
        for guess in (histories, histories[1:], [*histories, 1], [~each for each in histories]):
            assert outcome(model, trace, guess) == wanted
    assert min(accepted[True], accepted[False]) > 20
