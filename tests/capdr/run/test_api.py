import re
from dataclasses import replace
from functools import reduce
from operator import or_

import pytest
from circuits import counter, enumerated_verdict, random_circuit
from tools import EXAMPLE

import capdr
from certifaiger_compat import check_certificate


def test_safe_model():
    model = capdr.read_model(EXAMPLE)
    result = capdr.verify(model, capdr.Options(ascii_witness=True, invariant=True))
    assert (result.verdict, result.reason, result.statistics["literals"]) == ("unsat", None, 2)
    assert result.certificate.startswith(b"aag ")
    assert check_certificate(model, result.certificate) == "unsat"
    assert check_certificate(model, result.invariant) == "unsat"


def test_unsafe_model():
    result = capdr.verify(counter(2, bad_at=2), capdr.Options(engine="bmc"))
    assert result.verdict == "sat"
    assert result.certificate.startswith(b"1\nb0\n00\n1\n1\n")


def test_bad_input_raises(tmp_path):
    with pytest.raises(capdr.InputError, match="absent: cannot read"):
        capdr.verify(tmp_path / "absent")
    with pytest.raises(ValueError, match="engine must be one of"):
        capdr.Options(engine="magic")


@pytest.fixture
def lock():
    """py-aiger's circuit for: a on two steps in a row, then b."""
    aiger = pytest.importorskip("aiger")
    a, b, once, twice = aiger.atoms("a", "b", "was_once", "was_twice")
    parts = {"once": a, "twice": a & once, "open": twice & b, "never": twice & ~once}
    circuit = reduce(or_, (logic.with_output(name).aig for name, logic in parts.items()))
    loops = (
        {"input": f"was_{name}", "output": name, "keep_output": False} for name in ("once", "twice")
    )
    return circuit.loopback(*({**loop, "init": False} for loop in loops))


def test_a_trace_replays_in_py_aiger(lock):
    steps = capdr.verify(lock).trace()
    simulated = lock.simulate([{name: step[name] for name in lock.inputs} for step in steps])
    assert simulated[-1][0] == {"open": True, "never": False}
    for step, (outputs, _) in zip(steps, simulated, strict=True):
        assert outputs.items() <= step.items()
    for step, (_, latches) in zip(steps[1:], simulated, strict=False):
        assert latches.items() <= step.items()


def test_each_output_of_py_aiger_is_a_property(lock):
    never, opens = capdr.verify_each(lock, capdr.Options(invariant=True))
    assert never.clauses() == ["was_once || !was_twice"]
    assert opens.failure().startswith("open fails in step")
    with pytest.raises(ValueError, match="no counterexample"):
        never.trace()


@pytest.mark.slow
def test_each_property_agrees_with_enumeration():
    models = [model for model in map(random_circuit, range(120)) if len(model.bads) > 1]
    for model in models:
        results = capdr.verify_each(model, capdr.Options(jobs=1))
        expected = [enumerated_verdict(replace(model, bads=[bad])) for bad in model.bads]
        assert [result.verdict for result in results] == expected


def test_each_property_reuses_what_is_proved(monkeypatch):
    alone = property(lambda group: 10**9 * (len(group.properties) == 1))
    monkeypatch.setattr("capdr._run.each.agenda.Group.work", alone)
    model = counter(8, 255, wrap_at=200)
    first, second = capdr.verify_each(replace(model, bads=[*model.bads] * 2), capdr.Options(jobs=1))
    assert (first.verdict, second.verdict) == ("unsat", "unsat")
    assert second.statistics["work"] < first.statistics["work"] / 2


def test_a_plain_model_has_a_waveform_by_its_symbols():
    names = ["cpu.pc[0]", "cpu.pc[2]", "odd $end name", "odd $end name"]
    symbols = {("l", position): name for position, name in enumerate(names)}
    model = replace(counter(4, 3), symbols=symbols)
    waveform = capdr.verify(model, capdr.Options(engine="bmc")).waveform()
    assert re.search(r"\$scope module cpu \$end\n\$var wire 3 (\S+) pc \[2:0\] \$end", waveform)
    assert "b1x1" in waveform
    assert re.findall(r"\$var wire 1 \S+ (odd\S*) \$end", waveform) == [
        "odd__end_name",
        "odd__end_name#3",
    ]
