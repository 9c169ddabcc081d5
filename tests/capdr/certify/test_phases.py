from circuits import clocked
from solving import search, setup_of

from capdr import Options
from capdr._certify.certificate import make_certificate
from capdr._reduce.proof import Proof
from certifaiger_compat import check_certificate
from witness.certificate import parse_certificate
from witness.order import reset_functions


def test_a_proof_behind_a_start_up_or_a_clock_needs_no_latch():
    timed = 0
    for model in map(clocked, range(300)):
        stack, answer = search(setup_of(model), "pdr-steady")
        if isinstance(answer, Proof) and not reset_functions(model):
            small = make_certificate(stack, answer, Options()).data
            assert check_certificate(model, small, strict=True) == "unsat"
            assert parse_certificate(small, "witness").latch_count == 0
            timed += (
                stack.lift_proof(answer, len(stack.stages), 0).circuit.latch_count
                > model.latch_count
            )
    assert timed >= 10
