"""What designs mean. Where it can, a case is a pair: one claim that holds and one that does not."""

import shutil
from pathlib import Path

import pytest
from designs import write_design
from simulator import HAS_SIMULATOR, UnreadableError, simulate
from tools import CONFORMANCE, conformance_cases

from capdr import Design, Options, verify
from capdr._read.verilog.elaborate import make_model
from witness import InputError

pytestmark = pytest.mark.slow

PAIRS = Path(__file__).with_name("pairs.txt").read_text().split("\n=== ")[1:]
CASES = [c for name in ("designs", "meaning", "language") for c in conformance_cases(f"{name}.csv")]
# One simulator picks one winner of a race, and Icarus takes the later declaration.
NOT_REPLAYED = ("shared_race", "later_declaration")


def check(source, **settings):
    return verify(
        Design([source], top="top", **settings), Options(jobs=1, minimize="none", time_limit=15)
    )


def verdict(source, **settings):
    return check(source, **settings).verdict


def replay(name, source, result):
    """The assertion must fail in the simulator too, if that can run the design."""
    Path("bench.sv").write_text(result.testbench())
    try:
        output = "\n".join(simulate(["bench.sv", source], f"-I{source.parent}"))
    except UnreadableError as error:
        assert str(error).startswith(str(source.parent)), "the testbench is at fault"
        return
    place = result.failure().split(" at ")[1].split(" fails ")[0]
    # Icarus loses a line at translate_off, and an action block replaces its message.
    signs = {"translate_off_fails": f"{source}:5:", "const_call_assert": "no such slot"}
    assert (signs.get(name, f"{place}:") in output) == (name not in NOT_REPLAYED), output


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_conformance(case):
    source = CONFORMANCE / case["file"]
    if case["expected"] == "error":
        with pytest.raises(InputError, match=r"\.sv:\d+: "):
            verdict(source)
        return
    result = check(source)
    assert result.verdict == case["expected"]
    if result.verdict == "sat" and HAS_SIMULATOR:
        shutil.copy(CONFORMANCE / "designs" / "rom.hex", ".")
        replay(source.stem, source, result)


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("disable_unsampled", "8: disable iff sees registers as before the edge"),
        ("divided_clock", "9: a register makes this clock"),
        ("hidden_read", "7: only a routine reads offset"),
        ("never_woken", "4: this @* reads nothing"),
        ("reset_assert", "6: this is checked at clock edges"),
        ("reset_without_edge", "6: this reset acts from the start"),
    ],
)
def test_where_simulators_differ_the_hardware_counts(name, warning, caplog):
    source = CONFORMANCE / "differences" / f"{name}.sv"
    assert verify(make_model(Design([source], top="top")), Options(jobs=1)).verdict == "unsat"
    assert [message.startswith(f"{source}:{warning}") for message in caplog.messages] == [True]


@pytest.mark.parametrize("case", PAIRS, ids=lambda case: case.partition("\n")[0])
def test_pairs(case):
    _, *claims, body = case.split("\n", 3)
    sources = (
        write_design(body.replace("@@", claim.partition(":")[2].strip())) for claim in claims
    )
    assert [*map(verdict, sources)] == ["unsat", "sat"]
