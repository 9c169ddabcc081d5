from dataclasses import replace

import pytest

from certifaiger_compat import RejectedError, check_certificate
from witness import Circuit
from witness.writer import format_aiger

# The latch toggles while the input is true.
TOGGLE = Circuit(
    input_count=1, nexts=[11], resets=[0], lefts=[4, 5, 9], rights=[3, 2, 7], justice=[[4]]
)
RISES_FOR_GOOD = Circuit(nexts=[1], resets=[0], justice=[[3]])


def lasso(inputs, claim="j0"):
    return "\n".join(["1", claim, "0", *inputs, ".", ""]).encode()


def test_a_loop_may_start_in_any_step():
    assert check_certificate(TOGGLE, lasso("11")) == "sat"
    assert check_certificate(TOGGLE, lasso("010")) == "sat"


@pytest.mark.parametrize(
    ("changes", "trace", "cause"),
    [
        ({}, lasso("1"), "Loop fails: the state after the last step"),
        ({}, lasso("00"), "Loop fails: literal 0 of j0 is false"),
        ({"justice": [[5]]}, lasso("10"), "literal 0 of j0 is false in every step from 1 on"),
        ({"fairness": [3]}, lasso("11"), "Loop fails: f0 is false"),
        ({"constraints": [2]}, lasso("110"), "c0 is false in step 2"),
        ({}, lasso("11", "j1"), "the model has no property j1"),
        ({"resets": [1]}, lasso("11"), "Reset fails"),
    ],
)
def test_false_lassos(changes, trace, cause):
    with pytest.raises(RejectedError, match=cause):
        check_certificate(replace(TOGGLE, **changes), trace)


def test_a_safety_witness_proves_no_justice_property():
    with pytest.raises(RejectedError, match="Liveness fails"):
        check_certificate(RISES_FOR_GOOD, format_aiger(Circuit(), binary=False))


def test_an_invariant_proves_no_justice_property():
    with pytest.raises(RejectedError, match="justice"):
        check_certificate(RISES_FOR_GOOD, b"p cnf 1 0\n")


def test_a_literal_that_never_rises_cannot_excuse_the_models():
    witness = replace(TOGGLE, justice=[[1, 0]], comments=["INTERVENTION 0"])
    with pytest.raises(RejectedError, match="Covered fails"):
        check_certificate(TOGGLE, format_aiger(witness, binary=False))
