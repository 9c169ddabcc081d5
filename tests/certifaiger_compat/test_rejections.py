"""Each obligation can fail, and says so."""

from dataclasses import replace

import pytest
from circuits import counter, twin_multipliers
from solving import solve
from tools import EXAMPLE

from certifaiger_compat import RejectedError, _prover, check_certificate
from witness import Circuit, Invariant, read_model
from witness.export import export_witness
from witness.invariant import format_invariant
from witness.reader import parse_model
from witness.writer import format_aiger

# A 0 runs through latches 4, 6 and 8, of which the last is bad. Latch 10 copies the input.
MODEL = Circuit(input_count=1, nexts=[4, 4, 6, 2], resets=[0] * 4, bads=[8])
PROOF = [(5,), (7,), (9,)]
WITNESS = export_witness(MODEL, MODEL, PROOF)
IDENTITY = [f"{literal} {literal}" for literal in range(2, 12, 2)]


def failure(model, certificate):
    if isinstance(certificate, Circuit):
        certificate = format_aiger(certificate, binary=False)
    elif isinstance(certificate, Invariant):
        certificate = format_invariant(certificate, model.latch_count)
    try:
        check_certificate(model, certificate)
    except RejectedError as rejection:
        return rejection.obligation
    return None


@pytest.mark.parametrize(
    ("obligation", "witness"),
    [
        (None, WITNESS),
        (None, replace(WITNESS, comments=["MAPPING 5", *IDENTITY])),
        (None, replace(WITNESS, symbols={("l", n): f"x = {4 + 2 * n}" for n in range(3)})),
        ("Inductive", export_witness(MODEL, MODEL, PROOF[1:])),
        ("Base", export_witness(MODEL, MODEL, [(4,), *PROOF[1:]])),
        ("Reset", replace(WITNESS, constraints=[2])),
        ("Reset", replace(WITNESS, resets=[0, 0, 0, 1])),
        ("Transition", replace(WITNESS, constraints=[11])),
        ("Transition", replace(WITNESS, nexts=[4, 4, 6, 0])),
        ("Transition", replace(WITNESS, comments=["MAPPING 3", "4 6", "6 4", "8 8"])),
        ("Safety", replace(WITNESS, bads=[0])),
        ("Safety", replace(WITNESS, symbols={("i", 0): "=2"})),
        ("Mapping", replace(WITNESS, comments=["MAPPING 1", "4 400"])),
        ("Mapping", replace(WITNESS, comments=["MAPPING 6", *IDENTITY])),
        ("Acyclic resets", replace(WITNESS, resets=[6, 4, 0, 0])),
        ("Consistent", replace(WITNESS, fairness=[2])),
        (None, replace(WITNESS, fairness=[1, 5])),
    ],
)
def test_witness_circuits(obligation, witness):
    assert failure(MODEL, witness) == obligation


@pytest.mark.parametrize(
    ("obligation", "clauses"),
    [
        (None, [(-1,), (-2,), (-3,)]),
        ("Initiation", [(1,), (-2,), (-3,)]),
        ("Initiation", [()]),
        ("Consecution", [(-2,), (-3,)]),
        ("Safety", [(-1,), (-2,)]),
        ("Safety", []),
        ("Mapping", [(5,)]),
    ],
)
def test_invariants(obligation, clauses):
    assert failure(MODEL, Invariant(clauses)) == obligation


def test_invariant_may_rely_on_constraints():
    model = replace(MODEL, bads=[10])
    assert failure(model, Invariant([(-4,)])) == "Consecution"
    assert failure(replace(model, constraints=[3]), Invariant([(-4,)])) is None


def test_first_cycle_variable_does_not_hide_later_cycles():
    model = parse_model(b"aag 3 1 1 0 1 1\n2\n4 4 2\n6\n6 4 3\n", "m")
    assert failure(model, Invariant([(2,)])) == "Consecution"
    assert failure(model, Invariant([(-2,)])) == "Initiation"
    assert failure(model, Invariant([(2, -2)])) == "Safety"


@pytest.mark.parametrize(
    ("obligation", "constraints", "trace"),
    [
        (None, [], "b0 00 1 1 0"),
        (None, [], "b0 00 1 1 1 1"),
        ("Bad state", [], "b0 00 1 1"),
        ("Bad state", [], "b0 00 1 0 0"),
        ("Reset", [], "b0 01 0"),
        ("Constraint", [2], "b0 00 1 1 0"),
        ("Shape", [], "b1 00 1 1 0"),
        ("Shape", [], "b0 0 1 1 0"),
        ("Shape", [], "b0 00 1 11 0"),
        ("Shape", [], "b0 00"),
    ],
)
def test_traces(obligation, constraints, trace):
    model = replace(counter(2, bad_at=2), constraints=constraints)
    assert failure(model, "\n".join(["1", *trace.split(), "."]).encode()) == obligation


def test_rejection_shows_the_breaking_state():
    with pytest.raises(RejectedError) as rejection:
        check_certificate(MODEL, format_invariant(Invariant([(-2,), (-3,)]), 4))
    assert "s latches: 1000" in str(rejection.value)
    assert "t latches: 1100" in str(rejection.value)


def test_proof_of_another_model_is_refused():
    certificate = solve(counter(4, bad_at=12, wrap_at=9))
    assert failure(counter(4, bad_at=12, wrap_at=13), certificate.data) == "Transition"


def test_mapping_that_restricts_the_model_is_flagged(caplog):
    witness = replace(WITNESS, comments=["MAPPING 4", "0 2", *IDENTITY[1:4]])
    assert failure(MODEL, witness) is None
    assert "one to one" in caplog.text


@pytest.mark.parametrize(
    "definitions",
    [["1 1 2"], ["4 4 1"], ["4 5 1", "5 1 2"], ["4 1 2", "4 1 -2"], ["0 1 2"], ["4 0 1"]],
)
def test_definitions_must_be_conservative(definitions):
    text = "".join(f"c capdr-xor {each}\n" for each in definitions) + "p cnf 5 1\n-1 -2 0\n"
    with pytest.raises(RejectedError, match="Definitions"):
        check_certificate(read_model(EXAMPLE), text.encode())


@pytest.mark.parametrize(
    ("obligation", "fairness"), [("Liveness", []), ("Liveness", [0]), (None, [1])]
)
def test_a_witness_must_keep_a_place_for_fairness(obligation, fairness):
    assert failure(replace(MODEL, fairness=[2]), replace(WITNESS, fairness=fairness)) == obligation


SAFE = b"aag 2 1 1 0 0 1\n2\n4 4\n4\n"


@pytest.mark.parametrize(
    ("model", "certificate", "quirk"),
    [
        (SAFE, SAFE, None),
        (SAFE, SAFE.replace(b"\n", b"\r\n"), "line 1: CR line ends"),
        (SAFE, SAFE[:-1], "line 4: no final newline"),
        (SAFE, SAFE + b"l0 =4\nl0 =2\n", "line 6: a second name for l0"),
        (SAFE, SAFE + b"l0 count<16\n", "has no literal 16"),
        (SAFE, SAFE + b"c\nINTERVENTION 1\n4 99\n", "has no literal 99"),
        (SAFE, b"aag 4 1 1 0 2 1\n2\n4 4\n8\n8 6 4\n6 4 4\n", "line 5: a gate comes before"),
        (SAFE, b"aag 2 1 1 0 0 1\n4\n2 2\n2\nl0 =4\n", "not numbered consecutively"),
        (b"aag 1 1 0 0 0 2\n2\n2\n2\n", b"1\nb0 b1\n\n1\n.\n", "line 2: white space between"),
        (b"aag 1 1 0 0 0 2\n2\n2\n2\n", b"u0\n1\nb0b1\n\n1\n.\n", None),
        (b"aag 1 0 1 0 0 1\n2 2 1\n2\n", b"1\nb0\nx\n\n.\n", None),
    ],
)
def test_a_spelling_that_the_reference_tools_refuse_gets_a_warning(
    model, certificate, quirk, caplog
):
    check_certificate(parse_model(model, "model"), certificate)
    assert quirk in caplog.text if quirk else not caplog.text


@pytest.mark.parametrize(("obligation", "steps"), [("Bad state", 500), (None, 501)])
def test_long_traces(obligation, steps):
    trace = "1\nb0\n000000000\n" + "0\n1\n" * (steps - 1) + ".\n"
    trace = trace.replace(".", "0\n.") if obligation is None else trace
    assert failure(counter(9, bad_at=500), trace.encode()) == obligation


@pytest.mark.parametrize(("fault", "obligation"), [(None, None), (0x271, "Safety")])
def test_the_second_solver_decides_a_goal_that_outlasts_the_first(fault, obligation, monkeypatch):
    monkeypatch.setattr(_prover, "_CONFLICTS_BEFORE_STARTING_AFRESH", 1)
    model, pairs, _ = twin_multipliers(5, 0, fault)
    clauses = [(first ^ sign, second ^ sign ^ 1) for first, second in pairs for sign in (0, 1)]
    assert failure(model, export_witness(model, model, clauses)) == obligation
