"""Deciding each property, and choosing among them."""

import json
import random
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from circuits import counter, enumerated_verdict, pigeonhole, random_circuit
from tools import aigsim_accepts, certifaiger_accepts, needs_reference_tools

import capdr
from capdr import Design, InputError, Options, list_properties, verify, verify_each
from capdr._run.each import agenda
from capdr._system.signals import StoppedError
from certifaiger_compat import check_certificate

ONE = Options(jobs=1)
LANES = """
module lane #(parameter LIMIT = 9) (input clk, input go);
  reg [3:0] n = 0;
  always @(posedge clk) if (go && n < 9) n <= n + 1;
  always @* low : assert (n <= LIMIT);
endmodule
module top (input clk, input go);
  for (genvar i = 0; i < 3; i++) begin : g
    lane #(i == 1 ? 2 : 9) u (.*);
  end
  always @* idle : assert (!go);
  always @* full : cover (g[0].u.n == 9);
  always @* over : cover (g[0].u.n == 10);
endmodule
"""
WORDS = """1 sort bitvec 4\n2 sort bitvec 1\n3 sort array 1 1\n4 zero 1\n5 state 1 n\n6 init 1 5 4
7 inc 1 5\n8 next 1 5 7\n9 state 3 memory\n10 init 3 9 4\n11 write 3 9 4 5\n12 next 3 9 11
13 read 1 9 4\n14 constd 1 3\n15 eq 2 13 14\n16 bad 15 three\n17 read 1 9 14\n18 redor 2 17
19 bad 18 untouched\n20 ugt 2 4 5\n21 bad 20 negative\n22 justice 1 15 again
"""


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def lanes():
    Path("lanes.sv").write_text(LANES)
    return Design(["lanes.sv"], top="top")


def stored(folder):
    """Each row's verdict, as its files prove it."""
    table = json.loads(Path(folder, "results.json").read_text())
    for row in table["properties"] + table["covers"]:
        model, certificate = (Path(folder, row[key]) for key in ("model", "certificate"))
        yield check_certificate(capdr.read_any_model(model), certificate.read_bytes(), strict=True)


@pytest.mark.parametrize("is_starved", [False, True])
def test_groups_agree_with_enumeration(is_starved, monkeypatch):
    if is_starved:  # The sweep gives up at once, and groups are split and postponed.
        monkeypatch.setattr("capdr._tuning.assertions.FIRST_WORK_OF_SWEEP", 0)
        monkeypatch.setattr(agenda.Group, "work", property(lambda group: group.round * 10**8))
    for seed in range(4):
        model, choose = random_circuit(seed), random.Random(seed).randrange
        model = replace(model, bads=[choose(2 * model.variable_count) for _ in range(6)])
        results = verify_each(model, Options(jobs=1 + seed % 2), folder="out")
        expected = [enumerated_verdict(replace(model, bads=[bad])) for bad in model.bads]
        assert [result.verdict for result in results] == [*stored("out")] == expected


def test_a_word_level_model_with_a_memory():
    Path("model.btor2").write_text(WORDS)
    results = verify_each("model.btor2", ONE, folder="out")
    assert [r.verdict for r in results] == [*stored("out")] == ["sat", "unsat", "unsat", "sat"]
    assert results[0].failure() == "three fails in step 4"
    chosen = verify("model.btor2", Options(jobs=1, properties=["untouched"]))
    assert check_certificate(chosen.model, chosen.certificate) == "unsat"


@needs_reference_tools
def test_one_proof_serves_many_and_the_reference_tools_agree(lanes):
    seen = []
    results = verify_each(lanes, ONE, covers=True, folder="out", on_result=seen.append)
    assert [r.verdict for r in results] == ["unsat", "sat", "unsat", "sat", "sat", "unsat"]
    assert [result.subject.key for result in seen[:3]] == ["b3", "b1", "c0"]  # By their steps.
    assert Path("out/b0.witness.aig").samefile("out/b2.witness.aig")
    for result in results:
        stem = Path("out", result.subject.key).absolute()
        if result.verdict == "sat":
            assert aigsim_accepts(f"{stem}.aig", f"{stem}.trace")
        else:
            assert certifaiger_accepts(f"{stem}.aig", f"{stem}.witness.aig")


def test_a_report_fails_for_failures_and_for_unreachable_covers(lanes):
    verify_each(lanes, ONE, covers=True, junit="report.xml")
    cases = ElementTree.parse("report.xml").iter("testcase")
    assert [each.get("message") for case in cases for each in case.iter("failure")] == [
        "g[1].u.low at lanes.sv:5 fails in step 3",
        "idle at lanes.sv:11 fails in step 0",
        "over at lanes.sv:13 is unreachable",
    ]


@pytest.mark.parametrize(
    ("patterns", "keys"),
    [
        ({"properties": ["low"]}, "b0 b1 b2"),
        ({"properties": ["g[1].*", "c1"]}, "b1 c1"),
        ({"properties": ["lanes.sv:1?"], "skip": ["over"]}, "b3 c0"),
        ({"assume": ["idle"], "skip": ["u.low"]}, "c0 c1"),
    ],
)
def test_patterns_choose(lanes, patterns, keys):
    assert [each.key for each in list_properties(lanes, Options(**patterns))] == keys.split()


def test_patterns_change_the_verdict(lanes):
    assert verify(lanes, Options(jobs=1, assume=["idle"])).verdict == "unsat"
    assert verify(lanes, Options(jobs=1, skip=["idle", "g[1]*"])).verdict == "unsat"
    result = verify(lanes, Options(jobs=1, skip=["idle"]))
    assert result.failure() == "g[1].u.low at lanes.sv:5 fails in step 3"
    for patterns, message in (
        ({"skip": ["lo"]}, "no property matches 'lo'"),
        ({"skip": ["*"]}, "leave no property"),
        ({"properties": ["full"]}, "leave only covers"),
    ):
        with pytest.raises(InputError, match=message):
            verify(lanes, Options(**patterns))


def test_a_trace_of_a_chosen_property_fits_the_whole_model():
    model = replace(counter(3, 5), bads=[1, *counter(3, 5).bads])
    result = verify(model, Options(jobs=1, properties=["b1"]))
    assert result.certificate.startswith(b"1\nb1\n")
    assert check_certificate(model, result.certificate) == "sat"


def test_an_open_property_says_how_far_it_holds():
    model = counter(8, 200)
    for result in (f(model, Options(jobs=1, max_depth=30)) for f in (verify, verify_each)):
        result = result[0] if isinstance(result, list) else result
        assert (result.bounded, result.depth, result.statistics["depth"]) == (True, 30, 30)


def test_a_stopped_run_says_how_far_it_has_come(monkeypatch):
    def stop_at_depth(race):
        if race.safe_steps:
            raise StoppedError("stopped")
        return False

    monkeypatch.setattr("capdr._run.race.Race.exhausted", property(stop_at_depth))
    result = verify(counter(40, 2**40 - 1), ONE)
    assert result.summary() == f"stopped; every property holds up to step {result.depth}"
    assert result.statistics["depth"] == result.depth > 0


def test_a_stopped_run_keeps_its_results_and_drops_the_earlier_ones():
    verify_each(replace(counter(3, 5), bads=[1] * 4), ONE, folder="out")
    Path("out/notes.txt").touch()
    hard = replace(pigeonhole(), bads=[*pigeonhole().bads, 2])

    def stop(result):
        if result.verdict == "sat":
            raise StoppedError("stopped")

    results = verify_each(hard, ONE, folder="out", on_result=stop)
    assert [result.verdict for result in results] == ["unknown", "sat"]
    names = "b0.aig b1.aig b1.trace b1.vcd notes.txt results.json"
    assert sorted(path.name for path in Path("out").iterdir()) == names.split()
    with pytest.raises(capdr.OutputError, match="is an input"):
        verify_each("out/b1.aig", ONE, folder="out")
