"""When a minimised certificate is worth checking in the place of the first."""

import pytest

from capdr._certify.certificate import Certificate
from capdr._certify.minimize.budget import Budget
from capdr._certify.worth import may_shrink, smaller
from witness import Circuit

SPARE, SPENT = Budget(work=10, spent=9), Budget(work=10, spent=10)


@pytest.mark.parametrize(
    ("method", "budget", "length", "literals", "is_taken"),
    [
        ("inv-min", SPARE, 99, 99, True),
        ("inv-min", SPARE, 50, 100, False),
        ("inv-min", SPENT, 80, 60, False),
        ("inv-min", SPENT, 75, 99, True),
        ("inv-min", SPENT, 99, 50, True),
        ("reprove", SPENT, 99, 99, True),
    ],
)
def test_a_costly_check_needs_a_large_gain(method, budget, length, literals, is_taken):
    first = Certificate("unsat", b"a" * 100, 100)
    minimized = Certificate("unsat", b"a" * length, literals, minimized=budget)
    kept = smaller(first, minimized, method)
    assert kept.data == (minimized if is_taken else first).data
    assert kept.minimized == budget


@pytest.mark.parametrize(
    ("literals", "pruning_work", "inputs", "starts"),
    [(9, 0, 10, True), (9, 0, 10**6, False), (90, 0, 10**6, True), (90, 2000, 10, False)],
)
def test_only_the_default_method_is_ever_skipped(literals, pruning_work, inputs, starts):
    first = Certificate("unsat", b"", literals, pruning_work=pruning_work)
    model, budget = Circuit(input_count=inputs), Budget(1000)
    assert may_shrink(first, model, "inv-min", budget) == starts
    assert may_shrink(first, model, "msis", budget)
