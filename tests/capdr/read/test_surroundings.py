"""Resets, black boxes, cuts and tied clocks."""

import pytest
from designs import write_design
from tools import CONFORMANCE

from capdr import Design, Options, verify
from capdr._read.verilog.elaborate import make_model
from witness import InputError, WordModel

pytestmark = pytest.mark.slow

OPTIONS = CONFORMANCE / "options"
BOX = "\n---\nmodule leaf(input i, output o); gone u(); assert property (0); endmodule"


def check(source, **settings):
    return verify(
        Design([source], top="top", **settings), Options(jobs=1, minimize="none", time_limit=15)
    )


def outcome(result):
    return result.failure().split(" in ")[1] if result.verdict == "sat" else result.verdict


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("black_box", {"black_boxes": ["scrambler"]}, "unsat"),
        ("reset_high", {"reset": "rst"}, "unsat"),
        ("reset_high", {}, "step 0"),
        ("reset_low", {"reset": "!rst_n"}, "unsat"),
        ("reset_late_failure", {"reset": "rst"}, "step 5"),
        ("reset_late_failure", {"reset": "rst", "reset_cycles": 3}, "step 7"),
        ("tied_clocks", {"same_clocks": [["wr_clk", "rd_clk"]]}, "unsat"),
        ("tied_clocks", {}, "step 2"),
    ],
)
def test_examples(name, settings, expected):
    assert outcome(check(OPTIONS / f"{name}.sv", **settings)) == expected


def test_a_failure_at_the_start_suggests_the_reset():
    assert check(OPTIONS / "reset_low.sv").hints() == [
        "token starts with any value; to start from a reset, add --reset '!rst_n'"
    ]
    assert check(OPTIONS / "reset_late_failure.sv", reset="rst").hints() == []


def test_an_assumption_that_holds_the_reset_gets_a_warning(caplog):
    make_model(Design([OPTIONS / "vacuous_reset.sv"], top="top"))
    assert "vacuous_reset.sv:8: assume holds the reset for ever" in caplog.text


def test_a_reset_lasts_for_every_clock():
    body = "reg x, y; always @(posedge clock) if (b) x <= 0;\nalways @(posedge a) if (b) y <= 0;"
    source = write_design(f"{body} always @* assert (!x && !y);")
    assert [check(source, reset=reset).verdict for reset in ("b", "1")] == ["unsat", "sat"]


@pytest.mark.parametrize(
    ("settings", "reason"),
    [({"black_boxes": ["leaf"]}, "--black-box leaf"), ({"cuts": ["u", "v"]}, "--cut u")],
)
def test_a_failure_names_the_black_box_that_it_rests_on(settings, reason):
    body = "bit w, x; leaf u(a, w), v(a, x); assert property (w == a);"
    assert check(write_design(body + BOX), **settings).hints() == [f"the failure rests on {reason}"]


def test_a_cut_frees_a_signal_for_its_own_process_too():
    source = write_design("reg r, s; always @(posedge clock) begin r = 1; s = 1; assert (r); end")
    assert check(source, cuts=["s"]).verdict == "unsat"
    assert check(source, cuts=["top.s", "r"]).hints() == ["the failure rests on --cut r"]


def test_a_missing_module_drives_only_what_nothing_else_does():
    body = "bit o; wire i = a; tri1 pad; absent u(i, {o, pad}, a + b); assert property (%s);"
    claims = "i == a", "!o", "pad"
    verdicts = [
        check(write_design(body % claim), black_boxes=["absent"]).verdict for claim in claims
    ]
    assert verdicts == ["unsat", "sat", "sat"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"reset": "absent"}, "--reset: 'absent' is no expression"),
        ({"reset": "a); assume (0"}, "is no expression"),
        ({"reset": "$random"}, r"--reset: \$random is not supported"),
        ({"cuts": ["v[0]"]}, r"--cut: the top module has no signal v\[0\]"),
        ({"cuts": ["a; b"]}, "has no signal"),
        ({"black_boxes": ["absent"]}, "there is no module absent"),
        ({"black_boxes": ["top"]}, "there is no module top below top"),
        ({"same_clocks": [["clock", "v"]]}, "v is not a single bit"),
        ({"same_clocks": [["clock", "a"], ["a", "clock"]]}, "in one group"),
    ],
)
def test_bad_options(settings, message):
    source = write_design("wire [1:0] v; assert property (a);")
    with pytest.raises(InputError, match=f"^design.sv:1: .*{message}"):
        make_model(Design([source], top="top", **settings))


@pytest.mark.parametrize("fill", ["", " = '{default: 3}", "; initial foreach (m[i]) m[i] = 3"])
def test_a_memory_of_a_million_words_is_an_array(fill):
    body = f"logic [31:0] m[1 << 20]{fill}; always @(posedge clock) m[i] <= m[i] + 1;"
    source = write_design(f"{body} assert property (m[i] != 9);", "input clock, input [19:0] i")
    model = make_model(Design([source], top="top"))
    assert isinstance(model, WordModel)
    assert len(model.nodes) < 30


@pytest.mark.parametrize(
    ("body", "verdicts"),
    [
        ("reg m[2] = '{0, 0}; assert property (!m[{a, b}]);", ["sat", "unsat"]),
        ("reg r = 0; wire c = 0; always @(posedge c) r <= 1; assert property (!r);", ["unsat"] * 2),
        (
            "bit x, y; always @(posedge a) x <= !x; always @(negedge b) y <= !y;"
            "assert property (x == y);",
            ["sat", "unsat"],
        ),
    ],
)
def test_the_single_clock_of_a_job(body, verdicts):
    source = write_design(body)
    assert [check(source, clocking=each).verdict for each in ("auto", "single")] == verdicts


def test_a_testbench_forces_what_nothing_drives():
    bench = check(write_design("wire w; reg r; always @* assert (!(w && r));")).testbench()
    assert bench.count("initial force capdr_dut.") == 2
