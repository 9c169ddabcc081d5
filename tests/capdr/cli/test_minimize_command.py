from pathlib import Path

import pytest
from tools import EXAMPLE, answer, capdr, refusal


@pytest.mark.parametrize("method", ["inv-min", "msis"])
def test_a_foreign_invariant_shrinks(method):
    Path("in").write_text("c another tool\np cnf 3 4\n-1 -2 3 0\n-1 -2 0\n3 -3 0\n-2 -1 -1 0\n")
    result = capdr("minimize", EXAMPLE, "in", "out", "--method", method, "--witness", "witness")
    assert answer(result) == (0, "unsat\n")
    assert Path("out").read_text().endswith("p cnf 3 1\n-1 -2 0\n")
    assert answer(capdr("check", EXAMPLE, "witness")) == (0, "unsat\n")


def test_what_is_no_proof_is_refused():
    Path("weak").write_text("p cnf 3 0\n")
    assert answer(capdr("minimize", EXAMPLE, "weak", "out")) == (3, "unknown\n")
    assert "expected an invariant in DIMACS" in refusal(capdr("minimize", EXAMPLE, EXAMPLE, "out"))
    assert not Path("out").exists()


def test_an_invariant_may_rely_on_the_first_cycle():
    # Latch 1 starts at 0 and is bad in the first cycle; latch 2 has a reset function.
    Path("model").write_text("aag 4 0 3 0 1 1\n2 1\n4 4 3\n6 0 1\n8\n8 6 2\n")
    Path("in").write_text("p cnf 4 1\n-3 4 0\n")
    assert answer(capdr("minimize", "model", "in", "out")) == (0, "unsat\n")
