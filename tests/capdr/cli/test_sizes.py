"""Time and memory follow the part of a model that matters."""

from dataclasses import replace

import pytest
from circuits import chain, counter
from tools import answer, capdr, save

from witness import Circuit

MANY = 2**26 - 8


@pytest.mark.slow
@pytest.mark.parametrize("verdict", ["sat", "unsat"])
def test_chain_of_a_million_gates(verdict, tmp_path):
    model = replace(chain(10**6), constraints=[5] * (verdict == "unsat"))
    result = capdr(save(model, tmp_path / "m"), "--jobs", 2, "--memory-limit", 400)
    assert result.stdout == f"{verdict}\n"
    assert "the checker" not in result.stderr


@pytest.mark.parametrize(
    "model",
    [
        Circuit(input_count=MANY, bads=[0]),
        Circuit(
            input_count=MANY,
            nexts=[2 * MANY],
            resets=[0],
            bads=[2 * MANY + 2],
            constraints=[2 * MANY + 1],
        ),
    ],
)
def test_unread_inputs_cost_nothing(model, tmp_path):
    assert answer(capdr(save(model, tmp_path / "m"), "--memory-limit", 150)) == (20, "unsat\n")


def test_simulation_goes_ever_deeper(tmp_path):
    counting = counter(17, bad_at=2**17 - 1)
    # Without its input, the counter never pauses.
    lowered = {
        name: [
            1 - (literal & 1) if literal >> 1 == 1 else literal - 2 * (literal > 1)
            for literal in getattr(counting, name)
        ]
        for name in ("nexts", "lefts", "rights", "bads")
    }
    model = save(replace(counting, input_count=0, **lowered), tmp_path / "m")
    assert answer(capdr(model, "trace", "--engine", "simulation")) == (10, "sat\n")
    assert (tmp_path / "trace").read_text().count("\n") == 2**17 + 4
