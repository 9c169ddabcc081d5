"""What designs mean. Where it can, a case is a pair: one claim that holds and one that does not."""

from pathlib import Path

import pytest
from designs import write_design
from tools import CONFORMANCE, conformance_cases

from capdr import Design, Options, verify
from witness import InputError

pytestmark = pytest.mark.slow

PAIRS = Path(__file__).with_name("pairs.txt").read_text().split("\n=== ")[1:]


def verdict(source):
    return verify(Design([source], top="top"), Options(jobs=1, minimize="none")).verdict


@pytest.mark.parametrize("case", conformance_cases("designs.csv"), ids=lambda case: case["file"])
def test_conformance(case):
    if case["expected"] == "error":
        with pytest.raises(InputError, match=r"\.sv:\d+: "):
            verdict(CONFORMANCE / case["file"])
    else:
        assert verdict(CONFORMANCE / case["file"]) == case["expected"]


@pytest.mark.parametrize("case", PAIRS, ids=lambda case: case.partition("\n")[0])
def test_pairs(case):
    _, *claims, body = case.split("\n", 3)
    sources = (
        write_design(body.replace("@@", claim.partition(":")[2].strip())) for claim in claims
    )
    assert [*map(verdict, sources)] == ["unsat", "sat"]
