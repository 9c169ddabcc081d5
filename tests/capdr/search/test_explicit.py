"""Explicit search against exhaustive enumeration, and on a puzzle with a long solution."""

from dataclasses import replace
from itertools import combinations

import pytest
from circuits import counter, enumerated_verdict, random_circuit
from solving import solve

from capdr._system.work import GaveUpError
from capdr._tuning import enumeration as tuned
from certifaiger_compat import check_certificate
from witness import Circuit
from witness.builder import Builder


def checked_verdict(model, **options):
    return check_certificate(model, solve(model, "explicit", **options).data, strict=True)


def corridor(length, goal):
    """Two tokens start at one end, and one steps at a time. They cannot pass each other.

    The inputs are the next state, and the constraints say which are legal.
    """
    shell = Circuit(input_count=2 * length, nexts=[0] * 2 * length, resets=[0] * 2 * length)
    builder = Builder(shell)
    rules, stays = [], []
    for token in (slice(length), slice(length, None)):
        now, later = shell.latches[token], shell.inputs[token]
        rules += [builder.conjoin(*pair) ^ 1 for pair in combinations(now, 2)]
        rules += [
            builder.any_of([now[n] ^ 1, *later[max(0, n - 1) : n + 2]]) for n in range(length)
        ]
        stays.append(builder.any_of(map(builder.conjoin, now, later)))
    rules.append(builder.any_of(stays))
    rules += [
        builder.conjoin(shell.latches[n], shell.latches[length + n]) ^ 1 for n in range(length)
    ]
    bad = builder.conjoin(shell.latches[goal[0]], shell.latches[length + goal[1]])
    resets = [int(n in (0, length + 1)) for n in range(2 * length)]
    return replace(
        builder.finish(), nexts=shell.inputs, resets=resets, bads=[bad], constraints=rules
    )


def test_random_circuits():
    for seed in range(400):
        model = random_circuit(seed)
        assert checked_verdict(model, minimize="none") == enumerated_verdict(model), seed


@pytest.mark.parametrize(("goal", "expected"), [((38, 39), "sat"), ((39, 38), "unsat")])
def test_a_puzzle_that_random_inputs_cannot_play(goal, expected):
    assert checked_verdict(corridor(40, goal)) == expected


def test_a_move_that_no_guess_finds_is_taught_by_the_attempt_at_a_proof():
    shell = Circuit(input_count=40, nexts=[0, 0], resets=[0, 0])
    builder = Builder(shell)
    key = builder.all_of(signal ^ (signal % 3 == 0) for signal in shell.inputs)
    first, second = shell.latches
    assert checked_verdict(replace(builder.finish(), nexts=[key, first], bads=[second])) == "sat"


def test_it_gives_up_before_its_states_fill_the_memory(monkeypatch):
    monkeypatch.setattr(tuned, "MOST_BYTES_OF_STATES", 10_000)
    with pytest.raises(GaveUpError, match="keeps no more"):
        solve(counter(30, bad_at=2**30 - 1), "explicit")
