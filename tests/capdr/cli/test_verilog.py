import io
import json
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest
from designs import write_design as design
from tools import (
    ROOT,
    aigsim_accepts,
    answer,
    capdr,
    certifaiger_accepts,
    needs_reference_tools,
    refusal,
)
from vcd.reader import TokenKind, tokenize

pytestmark = pytest.mark.slow

EXAMPLES = ROOT / "examples"
VERDICTS = {"sat": (10, "sat\n"), "unsat": (20, "unsat\n")}


EXAMPLE_RUNS = [
    ("fifo", [], "unsat"),
    ("arbiter", ["-P", "CLIENTS=4"], "unsat"),
    ("handshake", [], "unsat"),
    ("handshake", ["-P", "PATIENCE=2"], "sat"),
    ("credits", [], "sat"),
    ("credits", ["-D", "FIXED"], "unsat"),
]


@pytest.mark.parametrize(("top", "options", "verdict"), EXAMPLE_RUNS)
def test_examples(top, options, verdict):
    source = EXAMPLES / f"{top}.sv"
    result = capdr(source, "proof", "--top", top, "--keep-aiger", "kept", "--vcd", "wave", *options)
    assert answer(result) == VERDICTS[verdict]
    assert answer(capdr("check", "kept", "proof")) == (0, f"{verdict}\n")
    assert Path("wave").exists() == (verdict == "sat")


@needs_reference_tools
@pytest.mark.parametrize(("top", "options", "verdict"), EXAMPLE_RUNS)
def test_the_reference_tools_accept_the_certificates(top, options, verdict, tmp_path):
    capdr(EXAMPLES / f"{top}.sv", "proof", "--top", top, "--keep-aiger", "kept.aig", *options)
    accepts = aigsim_accepts if verdict == "sat" else certifaiger_accepts
    assert accepts(tmp_path / "kept.aig", tmp_path / "proof")


def test_the_waveform_has_the_hierarchy_buses_and_failing_line():
    result = capdr(EXAMPLES / "credits.sv", "--top", "credits", "--vcd", "wave", "--engine", "bmc")
    lines = (EXAMPLES / "credits.sv").read_text().splitlines()
    line = next(n for n, text in enumerate(lines, 1) if "no_overflow" in text)
    assert f"receiver.no_overflow at {EXAMPLES}/credits.sv:{line} fails in step 6" in result.stderr
    scope, names, last = [], {}, {}
    for token in tokenize(io.BytesIO(Path("wave").read_bytes())):
        if token.kind is TokenKind.SCOPE:
            scope.append(token.data.ident)
        elif token.kind is TokenKind.UPSCOPE:
            scope.pop()
        elif token.kind is TokenKind.VAR:
            names[token.data.id_code] = (".".join([*scope, token.data.reference]), token.data.size)
        elif token.kind in (TokenKind.CHANGE_VECTOR, TokenKind.CHANGE_SCALAR):
            last[names[token.data.id_code]] = int(token.data.value)
    assert (last["credits.receiver.stored", 4], last["credits.capdr_failure", 1]) == (5, 1)


def test_the_invariant_is_printed_by_name():
    source = design(
        "reg x = 0, y = 1;\nalways @(posedge clock) {x, y} <= {y, x};\nassert property (x || y);"
    )
    assert capdr(source, "--top", "top", "--print-invariant").stderr in ("x || y\n", "y || x\n")


def test_parameters_keep_their_sign_and_text():
    source = design('parameter N = 1, S = "";\nalways @* assert (N < 0 && S == "a; b");')
    assert (
        answer(capdr(source, "--top", "top", "-P", "N=-3", "-P", 'S="a; b"')) == VERDICTS["unsat"]
    )
    assert capdr(source, "--top", "top", "-P", "N=1)); //").returncode == 2
    assert capdr(source, "--top", "top; shell").returncode == 2
    assert "has no parameter M" in refusal(capdr(source, "--top", "top", "-P", "M=1"))


def test_odd_paths_stay_text():
    (folder := Path('my rtl; "x" #1=a:b')).mkdir()
    (includes := Path("in clude;")).mkdir()
    (includes / "far.vh").write_text("`define FAR 2\n")
    (folder / "near.vh").write_text("`define NEAR 1\nwire unused;\n", encoding="utf-16")
    (folder / "leaf.v").write_text("module leaf(output [3:0] v); assign v = `SUM; endmodule\n")
    body = '`include "near.vh"\n`include "far.vh"\nwire [3:0] v; leaf l(v);\n'
    source = design(f"{body}always @* assert (v != `NEAR + `FAR);", name=f"{folder}/to p;*.sv")
    Path(source).write_text(Path(source).read_text(), encoding="utf-16")
    result = capdr(folder / "leaf.v", source, "--top", "top", "-I", includes, "-D", "SUM=1 + 2")
    assert (answer(result), result.stderr) == (
        VERDICTS["sat"],
        f"capdr: assert at {source}:5 fails in step 0\n",
    )


def test_memory_files_are_found_from_the_working_directory():
    Path("rtl").mkdir()
    Path("rom.hex").write_text("3\n5\n")
    body = 'reg [3:0] m[0:1]; initial $readmemh("rom.hex", m); always @* assert (m[a][0]);'
    assert answer(capdr(design(body, name="rtl/top.sv"), "--top", "top")) == VERDICTS["unsat"]


def test_plain_verilog_may_use_newer_keywords_as_names():
    source = design("wire ref = new; always @* assert (ref == new);", "input new,", "old.v")
    assert answer(capdr(source, "--top", "top")) == VERDICTS["unsat"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("\nwire w = ;", "design.sv:3: expected expression"),
        ("wire w = a;", "design.sv: the module top has no assertion"),
        ("always @* cover (a);", "--each-property checks its covers"),
    ],
)
def test_bad_designs_get_one_line(body, message):
    assert message in refusal(capdr(design(body), "proof", "--top", "top"))
    assert not Path("proof").exists()


def test_aiger_needs_no_pyslang():
    command = [sys.executable, "-X", "importtime", "-Pm", "capdr", EXAMPLES / "mutex.aag"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert (answer(result), "pyslang" in result.stderr) == (VERDICTS["unsat"], False)


def test_command_files(monkeypatch):
    Path("ip/in c").mkdir(parents=True)
    Path("ip/in c/one.vh").write_text("`define ONE 1\n")
    Path("ip/leaf.v").write_text('`include "one.vh"\nmodule leaf; wire w = `ONE; endmodule\n')
    Path("ip/ip.f").write_text('+incdir+"in c" // its own\r\nleaf.v\r\n', encoding="utf-8-sig")
    Path("all.f").write_text("# all\n-sv -F ${IP}/ip.f /* old.v */\n+define+A=2+B=9 --top top\n")
    source = design('leaf u(); always @* assert (u.w + `A == `B && `C == "a//b");')
    monkeypatch.setenv("IP", "ip")
    result = capdr("-f", "all.f", source, '+define+B=3+C="a//b"', "proof")
    assert (answer(result), result.stderr) == (VERDICTS["unsat"], "")
    assert Path("proof").exists()
    assert capdr("-f", "all.f", source, "ip/ip.f").returncode == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("-y lib", "all.f:2: the option -y is not supported"),
        ("absent.sv", "all.f:2: cannot find the file absent.sv"),
        ("$CAPDR_UNSET/a.sv", "all.f:2: the variable CAPDR_UNSET is not set"),
        ("-f all.f", "all.f:2: all.f includes itself"),
        ("-f", "all.f:2: -f needs a value"),
        ("", "all.f: it names no source file"),
    ],
)
def test_bad_command_files(line, message):
    Path("all.f").write_text(f"// list\n{line}\n")
    assert refusal(capdr("-f", "all.f")) == f"capdr: {message}"


COUNTER = "reg [3:0] n = 0; always @(posedge clock) n <= n + (a && n < 9);"
CLOCKING = "default clocking @(posedge clock); endclocking"


def test_covers_and_antecedents():
    source = design(
        f"{COUNTER} {CLOCKING}\nbounded: assert property (n > 3 |=> n < 10);\n"
        "idle: assert property (n == 12 |=> 0);\n"
        "cover property (n == 2 ##1 n == 3); cover property (n == 2 ##1 n == 4);\n"
        "wire [3:0] twice = 2 * n;"
    )
    result = capdr(source, "--top", "top", "--each-property", "out")
    assert answer(result) == VERDICTS["unsat"]
    assert sorted(result.stderr.splitlines()) == [
        "b0 unsat   bounded at design.sv:3",
        "b1 unsat   idle at design.sv:4",
        "c0 reachable   cover at design.sv:5",
        "c1 unreachable cover#2 at design.sv:5",
        "capdr: warning: idle at design.sv:4 holds vacuously: its antecedent can never hold",
    ]
    covers = json.loads(Path("out/results.json").read_text())["covers"]
    checks = [capdr("check", f"out/{row['model']}", f"out/{row['certificate']}") for row in covers]
    assert [check.stdout for check in checks] == ["sat\n", "unsat\n"]
    waveform = Path("out/c0.vcd").read_text()
    assert "cover at design.sv:5 is reached in step 3" in waveform
    assert " twice [3:0] " in waveform
    assert "only with --each-property" in capdr(source, "--top", "top").stderr


def test_covers_need_no_assertion():
    result = capdr(design("always @* cover (a);"), "--top", "top", "--each-property", "out")
    assert result.stderr == "c0 reachable   cover at design.sv:2\n"


@pytest.mark.parametrize(
    ("assumption", "claim", "warning"),
    [
        ("a && !a", "n < 5", "no run at all"),
        ("a && n != 3", "n < 5", "no run beyond step 2"),
        ("s_eventually n == 12", "s_eventually b", "no endless run"),
        ("n != 3 || !a", "n < 5", None),
    ],
)
def test_assumptions_that_leave_few_runs(assumption, claim, warning):
    source = design(
        f"{COUNTER} {CLOCKING} assume property ({assumption}); assert property ({claim});"
    )
    result = capdr(source, "--top", "top")
    assert answer(result) == VERDICTS["unsat"]
    assert f"the assumptions allow {warning}" in result.stderr if warning else not result.stderr


def test_a_trace_is_shortened():
    body = "reg [3:0] n = 0; always @(posedge clock) n <= n + (d == n); always @* assert (n != 9);"
    source = design(body, "input clock, input [3:0] d")
    options = ["--engine", "simulation", "--keep-aiger", "kept.aig"]
    assert "fails in step 9\n" in capdr(source, "short", "--top", "top", *options).stderr
    assert capdr("check", "kept.aig", "short").stdout == "sat\n"
    capdr("kept.aig", "long", "--engine", "simulation")
    assert len(Path("long").read_text()) > len(Path("short").read_text())


def test_an_assertion_for_yosys_alone_is_checked():
    Path("top.sv").write_text(
        "module top(input a);\n`ifdef YOSYS\nalways @* assert(a);\n`endif\nendmodule\n"
    )
    assert capdr("top.sv", "--top", "top").stdout == "sat\n"
    assert capdr("top.sv", "--top", "top", "-U", "YOSYS").returncode == 1


def test_the_options_of_a_job():
    body = "reg r; wire w; absent u(w); always @(posedge a) r <= !b && w;\n"
    source = design(f"{body}always @(posedge clock) assert (!r);")
    options = ["--top", "top", "--black-box", "absent", "--same-clock", "clock,a"]
    result = capdr(source, *options, "--reset", "b", "--reset-cycles", "2", "--testbench", "tb.sv")
    assert result.stderr.splitlines() == [
        "capdr: assert at design.sv:3 fails in step 3",
        "capdr: the failure rests on --black-box absent and --same-clock clock,a",
    ]
    assert "initial force capdr_dut.w = " in Path("tb.sv").read_text()
    assert capdr(EXAMPLES / "mutex.aag", "--reset", "b").returncode == 2


def test_a_memory_has_certificates_of_either_kind():
    body = "bit [7:0] m[2:1025]; always @(posedge clock) m[i] <= 1; always @* assert (m[9] < `N);"
    source = design(body, "input clock, input [9:0] i")
    for kind, limit, verdict in [("btor2", 1, "sat"), ("btor2", 2, "unsat"), ("aiger", 1, "sat")]:
        options = ["--top", "top", f"-DN={limit}", f"--keep-{kind}", "kept", "--vcd", "wave"]
        assert answer(capdr(source, "proof", *options)) == VERDICTS[verdict]
        assert answer(capdr("check", "kept", "proof")) == (0, f"{verdict}\n")
        assert " m(9) [7:0] " in Path("wave").read_text()


def test_the_waveform_has_fields_and_the_names_of_enumerations():
    types = "typedef enum logic [1:0] {IDLE, BUSY} mode_t;\n"
    types += "struct packed { mode_t mode; logic [2:0] count; } s = '{IDLE, 5};\n"
    source = design(f"{types}always @(posedge clock) s.mode <= BUSY; assert property (!s.mode);")
    capdr(source, "--top", "top", "--vcd", "wave")
    words = Path("wave").read_text().split()
    mode, count = (words[words.index(name) - 1] for name in ("mode_name", "count"))
    changes = [*pairwise(words)]
    assert changes.index(("sIDLE", mode)) < changes.index(("sBUSY", mode))
    assert ("b101", count) in changes


@pytest.mark.parametrize(("words", "is_aiger"), [(64, True), (16384, False)])
def test_a_path_for_aiger_gets_aiger_unless_a_memory_is_large(words, is_aiger):
    Path("m.sv").write_text(
        f"""module top(input clk, input [13:0] address, input [31:0] data);
          logic [31:0] memory [{words}];
          logic [31:0] out = 0;
          always @(posedge clk) {{memory[address], out}} <= {{data, memory[address] & ~32'd1}};
          always_comb assert (!out[0]);
        endmodule"""
    )
    result = capdr("m.sv", "witness.aig", "--top", "top", "--jobs", 1)
    assert answer(result) == (20, "unsat\n")
    assert Path("witness.aig").read_bytes().startswith(b"aig ") == is_aiger
    assert ("made the certificate BTOR2" in result.stderr) != is_aiger
