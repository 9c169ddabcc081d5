"""The expected endings are those of SymbiYosys with Yosys 0.69 and smtbmc."""

from pathlib import Path

import pytest

from capdr import InputError, Options, list_tasks, read_any_model, run_job
from certifaiger_compat import check_certificate

COUNTER = """
module top #(parameter LIMIT = 4) (input clk, input other, input free);
  reg [3:0] n = 0;
  always @(posedge clk) n <= n + 1;
  {}
endmodule
"""
CLOCKED = "always @(posedge clk) assert (n < LIMIT);"
PLAIN = "always @* assert (n < LIMIT);"
ONCE = "always @(posedge clk) assert (n != 2);"
COVER = "always @(posedge clk) cover (n == 4);"
READ = "read -formal top.v\nprep -top top\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def job_text(options, script, body):
    sections = {"options": options.replace("; ", "\n"), "engines": "smtbmc", "script": script}
    sections["file top.v"] = COUNTER.format(body)
    return "".join(f"[{name}]\n{text}\n" for name, text in sections.items())


def run(text, *tasks, **keywords):
    Path("a.sby").write_bytes(text if isinstance(text, bytes) else text.encode())
    return run_job("a.sby", tasks, Options(jobs=1, time_limit=60), **keywords)


def macro(name):
    return f"`ifdef {name}\n{PLAIN}\n`endif"


CASES = [
    ("mode bmc; depth 5", READ, CLOCKED, "PASS"),
    ("mode bmc; depth 6", READ, CLOCKED, "FAIL"),
    ("mode bmc; depth 4", READ, PLAIN, "PASS"),
    ("mode bmc; depth 5", READ, PLAIN, "FAIL"),
    ("mode bmc; depth 5", READ + "chformal -early", CLOCKED, "FAIL"),
    ("mode bmc; depth 9; multiclock on", READ, CLOCKED, "PASS"),
    ("mode bmc; depth 10; multiclock on", READ, CLOCKED, "FAIL"),
    ("mode bmc; depth 9; skip 3", READ, ONCE, "FAIL"),
    ("mode bmc; depth 9; skip 4", READ, ONCE, "PASS"),
    ("mode bmc; depth 9", READ + "chformal -assert -skip 2", ONCE, "FAIL"),
    ("mode bmc; depth 9", READ + "chformal -assert -skip 3", ONCE, "PASS"),
    ("mode bmc; depth 9", READ, f"{CLOCKED} always @* assume (n < 5);", "ERROR"),
    ("mode prove", READ + "chformal -assert -remove", CLOCKED, "PASS"),
    ("mode prove", READ, "reg [3:0] m = 0; always @(posedge other) m <= m + 1;"
     "always @* assert (m == n);", "PASS"),
    ("mode prove", READ, "always @(posedge clk) assume (free); always @* assert (free);", "PASS"),
    ("mode prove; assume_early off", READ,
     "always @(posedge clk) assume (free); always @* assert (free);", "FAIL"),
    ("mode prove", "read_verilog -formal -assert-assumes top.v; prep -top top",
     "always @* assume (free);", "FAIL"),
    ("mode prove", "read_verilog -formal -noassert top.v; prep -top top", PLAIN, "PASS"),
    ("mode prove", "read -formal top.v; hierarchy -top top -chparam LIMIT 16\nprep", PLAIN, "PASS"),
    ("mode prove", "read_verilog -sv top.v\nchparam -set LIMIT 16 top\nprep -top top",
     PLAIN, "PASS"),
    ("mode prove", "read -sv top.v\nprep -top top", macro("FORMAL"), "PASS"),
    ("mode prove", "read -sv top.v\nprep -top top", macro("SYNTHESIS"), "FAIL"),
    ("mode prove", "read -formal -D X \\\n top.v # why\nprep -top top", macro("X"), "FAIL"),
    ("mode prove", f"read -define X\nread -undef X\n{READ}", macro("X"), "PASS"),
    ("mode prove", f"read -formal -DX a.v\n{READ}[file a.v]\n// none", macro("X"), "PASS"),
    ("mode prove", f"{READ}cutpoint top/w", "wire w = 1; always @* assert (w);", "FAIL"),
    ("mode cover; depth 5", READ, COVER, "FAIL"),
    ("mode cover; depth 6", READ, COVER + PLAIN, "PASS"),
    ("mode cover; depth 6; cover_assert on", READ, COVER + ONCE, "FAIL"),
    ("mode cover", READ, "integer i; always @* for (i = 0; i < 2; i = i + 1) cover (i);", "FAIL"),
]  # fmt: skip


@pytest.mark.parametrize(("options", "script", "body", "status"), CASES)
def test_a_task_ends_as_in_symbiyosys(options, script, body, status):
    [result] = run(job_text(options, script, body))
    assert (result.status, result.is_expected) == (status, status == "PASS"), result.reason


@pytest.mark.parametrize(
    ("options", "script", "message"),
    [
        ("", f"{READ}tribuf -formal", "a.sby:10: the command tribuf is not supported"),
        ("", f"{READ}setundef -zero", "a.sby:10: the command setundef is not supported"),
        ("", f"{READ}!touch made", "a.sby:10: the command !touch is not supported"),
        ("", f"{READ}chformal -remove top/a", "chformal on the selection top/a is not"),
        ("", f"{READ}chformal -delay 1", "chformal -delay is not supported"),
        ("", "read -vhdl top.v", "a.sby:8: read -vhdl is not supported"),
        (
            "",
            f"read -sv b.v; chparam -set A 1 b\n{READ}[file b.v]\nmodule b;endmodule",
            "other than",
        ),
        ("smtc a.smtc", READ, "a.sby:4: the option smtc is not supported"),
    ],
)
def test_a_refusal_is_never_the_expected_error(options, script, message):
    [result] = run(job_text(f"mode bmc; expect error; {options}", script, PLAIN))
    assert (result.status, result.is_expected) == ("ERROR", False)
    assert message in result.reason
    assert "capdr-sby" in result.reason


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("[options]\ndepth many", "a.sby:2: depth needs a whole number from 1, not 'many'"),
        ("[options]\nexpect luck", "a.sby:2: expect must be one of"),
        ("[files]\nabsent.v", "a.sby:2: cannot read absent.v: No such file"),
        ("[files]\n../out.v a.sby", "a.sby:2: the name of a file must be a relative path"),
        ("[file /tmp/out.v]", "a.sby:1: the name of a file must be a relative path"),
        ("[script]\nread -sv absent.v", "a.sby:2: cannot find absent.v"),
    ],
)
def test_a_fault_of_a_task_names_its_line(extra, message):
    [result] = run(f"{extra}\n{job_text('mode bmc', READ, PLAIN)}")
    assert result.status == "ERROR"
    assert result.reason.startswith(message)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("mode bmc", "a.sby:1: expected a section"),
        ("[option]", r"a.sby:1: there is no section \[option\]"),
        ("[tasks]\na\n[options]\nb: depth 1", "a.sby:4: no line of .* has the task or tag 'b'"),
        ("--pycode-begin--\n", "a.sby:1: --pycode-end-- is missing"),
        ("--pycode-begin--\npass\n1 / 0\n--pycode-end--", "a.sby:3: .* ZeroDivisionError"),
        ("--pycode-begin--\nif\n--pycode-end--", "a.sby:2: .* SyntaxError"),
    ],
)
def test_a_fault_of_the_job_names_its_line(text, message):
    with pytest.raises(InputError, match=message):
        run(text)


TAGGED = """[tasks]
a short
b c : default
d.* short
[options]
mode bmc
short: depth 4
~short:
depth 4
c: depth 5
--
--pycode-begin--
if task == "d7" and "short" in tags:
    output("short: depth 5")
--pycode-end--
"""


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_tags_and_code_choose_the_lines(encoding, end):
    text = (TAGGED + job_text("", READ, PLAIN)).replace("\n", end).encode(encoding)
    assert {each.task: each.status for each in run(text)} == {"b": "PASS", "c": "FAIL"}
    assert [each.status for each in run(text, "a", "d1", "d7")] == ["PASS", "PASS", "FAIL"]
    assert list_tasks("a.sby") == ["a", "b", "c"]


def test_paths_start_from_the_job():
    Path("jobs/rtl").mkdir(parents=True)
    Path("jobs/rtl/one.v").write_text(COUNTER.format('`include "check.vh"'))
    Path("jobs/check.vh").write_text(PLAIN)
    script = "read -incdir ../..\nread -formal top.v"
    Path("jobs/a.sby").write_text(
        f"[options]\nmode bmc\n[script]\n{script}\n[files]\ntop.v rtl/one.v"
    )
    [result] = run_job("jobs/a.sby", options=Options(jobs=1))
    assert result.reason.endswith("check.vh:1 fails in step 4")


@pytest.mark.parametrize("each_property", [False, True])
def test_a_design_with_a_memory_keeps_files_that_fit(each_property):
    memory = """reg [7:0] cells [0:1023]; reg was = 0;
    always @(posedge clk) begin cells[7] <= 5; was <= 1; if (was) kept : assert (cells[7] == 5); end
    always @* wrong : assert (cells[n] != 1);"""
    Path("a.sby").write_text(job_text("mode prove", READ, memory))
    options = Options(jobs=1, skip=["wrong"])
    [task] = run_job("a.sby", options=options, folder="out", each_property=each_property)
    stem = "out/b0" if each_property else "out/all"
    model, witness = read_any_model(f"{stem}.btor2"), Path(f"{stem}.witness.btor2").read_bytes()
    assert (task.status, check_certificate(model, witness, strict=True)) == ("PASS", "unsat")


def test_a_tasks_name_cannot_lead_out_of_the_folder():
    run("[tasks]\n.*\n" + job_text("mode bmc", READ, PLAIN), "../up", folder="out")
    assert {path.name for path in Path().iterdir()} == {"a.sby", "out"}
