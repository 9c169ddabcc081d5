import pytest
from circuits import counter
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
