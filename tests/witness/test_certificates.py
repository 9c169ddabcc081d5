from dataclasses import replace
from random import Random

import pytest

from witness import Circuit, InputError, Invariant, Trace
from witness.certificate import parse_certificate
from witness.circuit import gates
from witness.export import export_witness
from witness.invariant import format_invariant
from witness.stateless import fits, stateless
from witness.trace import format_trace
from witness.trim import trim
from witness.writer import format_aiger


def test_trace_keeps_empty_lines():
    trace = Trace([2], "", ["", ""])
    assert format_trace(trace) == b"1\nb2\n\n\n\n.\n"
    assert parse_certificate(format_trace(trace), "t") == trace


def test_trace_reads_x_as_zero_and_skips_comments():
    assert parse_certificate(b"c by\r\n1\r\nb0\r\n1x\r\nx\r\n.", "t") == Trace(
        [0], "10", ["0"], (1,)
    )


def test_invariant_format_1():
    stored, invariant = b"c capdr-invariant 1\np cnf 4 2\n1 -3 0\n0\n", Invariant([(1, -3), ()])
    assert format_invariant(invariant, 4) == stored
    assert parse_certificate(stored, "i") == invariant


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"hello", "line 1: not a witness circuit"),
        (b"1\nf0\n\n.\n", "line 2: expected a property"),
        (b"1\nb0\n0\n2\n.\n", "line 4: expected only 0, 1 and x"),
        (b"1\nb0\n0\n1\n", "line 5: the file ends where the closing '.'"),
        (b"p cnf 1 1\n2 0\n", "line 2: variable 2 exceeds"),
        (b"p cnf 1 1\n1\n", "line 2: the last clause does not end"),
        (b"p cnf 1 2\n1 0\n", "line 2: the header announces 2 clauses"),
        (b"c capdr-invariant 2\np cnf 0 0\n", "line 1: invariant format 2 needs a newer"),
    ],
)
def test_malformed_certificates(data, message):
    with pytest.raises(InputError, match=f"^file: {message}"):
        parse_certificate(data, "file")


MODEL = Circuit(nexts=[0] * 6, resets=[0] * 6, bads=[0], name="dir/m.aig", sha256="abc")


def test_common_parts_of_clauses_are_built_once():
    witness = export_witness(MODEL, MODEL, [(2, 4, 6, 8), (10, 6, 4, 2), (4, 12, 2, 6)])
    shared, own, joining = 2, 3, 2
    assert len(witness.lefts) == shared + own + joining


def test_factoring_saves_gates():
    witness = export_witness(
        MODEL, MODEL, [(2, 4, 6, 8), (10, 6, 4, 2), (4, 12, 2, 6)], shrink=True
    )
    assert len(witness.lefts) == 5  # 2 or 4 or 6 or (8 and 10 and 12)


@pytest.mark.parametrize("shrink", [False, True])
def test_the_bad_literal_says_that_a_clause_fails(shrink):
    random = Random(0)
    for _ in range(300):
        sizes = random.choices(range(6), weights=[1, 4, 20, 40, 40, 20], k=random.randrange(12))
        clauses = [tuple(random.choices(range(14), k=size)) for size in sizes]
        witness = export_witness(MODEL, MODEL, clauses, shrink=shrink)
        true = {1, *(latch ^ random.getrandbits(1) for latch in MODEL.latches)}
        for gate, left, right in gates(witness):
            true.add(2 * gate + (not {left, right} <= true))
        assert (witness.bads[0] in true) == any(map(true.isdisjoint, clauses))


def test_factoring_does_not_recurse_along_a_staircase():
    model = Circuit(nexts=[0] * 1200, resets=[0] * 1200, bads=[0])
    steps = [(*model.latches[:n], model.latches[n] ^ 1) for n in range(0, 1200, 2)]
    assert len(export_witness(model, model, steps, shrink=True).lefts) < 3000


def test_witness_leaves_out_the_models_names():
    model = replace(MODEL, symbols={("l", 0): "mode=4"}, comments=["MAPPING 0"])
    witness = export_witness(model, model, [])
    assert (witness.symbols, witness.comments) == ({}, ["WITNESS b0 m.aig abc"])


def test_trimming_keeps_next_values_only_for_the_latches_in_the_property():
    shift_register = Circuit(nexts=range(0, 40, 2), resets=[0] * 20, bads=[40])
    witness = trim(export_witness(shift_register, shift_register, [(41,)]), shift_register)
    assert (witness.input_count, list(witness.nexts), list(witness.bads)) == (1, [2], [4])
    assert witness.comments[:3] == ["MAPPING 2", "2 38", "4 40"]


def test_trimming_is_skipped_where_the_mapping_costs_more():
    witness = export_witness(MODEL, MODEL, [(3, 5, 7, 9, 11)])
    assert format_aiger(trim(witness, MODEL), binary=True) == format_aiger(witness, binary=True)


def test_logic_that_only_the_property_reads_is_left_out():
    model = Circuit(nexts=[2, 4], resets=[0, 0], lefts=[4], rights=[2], bads=[6])
    witness = trim(export_witness(model, model, [(3,)]), model)
    assert (list(witness.nexts), list(witness.lefts), list(witness.bads)) == ([2, 4], [], [2])


def test_a_stateless_witness_has_only_the_invariant_and_the_constraints_latches():
    model = Circuit(
        input_count=1, nexts=[2, 4, 6, 8], resets=[0] * 4, lefts=[4], rights=[2], constraints=[12]
    )
    witness = stateless(export_witness(model, model, [(7, 11)]))
    assert (witness.input_count, witness.latch_count, len(witness.lefts)) == (3, 0, 1)
    assert (list(witness.bads), list(witness.constraints)) == ([8], [9])
    assert witness.comments[:4] == ["MAPPING 3", "2 4", "4 6", "6 10"]


def test_a_witness_with_latches_of_its_own_cannot_be_stateless():
    longer = replace(MODEL, nexts=[*MODEL.nexts, 0], resets=[*MODEL.resets, 0])
    assert fits(MODEL, MODEL)
    assert not fits(longer, MODEL)
