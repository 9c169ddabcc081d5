"""Proofs about pipelines by their structure."""

from dataclasses import replace

import pytest
from circuits import enumerated_verdict, random_circuit
from solving import solve

from capdr._search.bounded.pipeline import prove_pipeline
from certifaiger_compat import check_certificate
from witness import Circuit
from witness.builder import Builder, add_signals
from witness.circuit import FALSE, TRUE


def pipelines(gate=Builder.differ, reset=FALSE):
    """One delays the XOR of two inputs by two steps. The other delays them, and then has a gate."""
    frame = add_signals(Circuit(), 6, inputs=2)
    builder, (early, late, a1, b1, a2, b2) = Builder(frame), frame.latches
    nexts = [builder.differ(2, 4), early, 2, 4, a1, b1]
    bad = builder.differ(late, gate(builder, b2, a2))
    return replace(builder.finish(), nexts=nexts, resets=[reset, *[FALSE] * 5], bads=[bad])


def prove(circuit):
    return prove_pipeline(circuit, lambda _: None)


@pytest.mark.parametrize("engine", ["kind", "kind-each"])
def test_equal_logic_needs_one_clause_for_each_stage(engine):
    assert len(prove(pipelines()).clauses) == 2
    assert check_certificate(pipelines(), solve(pipelines(), engine).data) == "unsat"


@pytest.mark.parametrize("faulty", [{"gate": Builder.conjoin}, {"reset": TRUE}, {"reset": 6}])
def test_other_logic_or_another_start_is_not_proved(faulty):
    assert enumerated_verdict(pipelines(**faulty)) == "sat"
    assert prove(pipelines(**faulty)) is None


def test_it_proves_only_safe_circuits():
    proved = [model for model in map(random_circuit, range(600)) if prove(model)]
    assert proved
    assert {*map(enumerated_verdict, proved)} == {"unsat"}
