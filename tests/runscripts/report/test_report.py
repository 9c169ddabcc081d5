import csv
import json
from collections import Counter
from html.parser import HTMLParser
from pathlib import Path

import pytest


def rows(path):
    with Path(path).open(newline="") as stream:
        return list(csv.reader(stream))


def replace_in(folder, old, new):
    for path in folder.iterdir():
        path.write_text(path.read_text().replace(old, new))


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = Counter(), set(), ""
        self.feed(Path(path).read_text())

    def handle_starttag(self, tag, attributes):
        self.tags[tag] += 1
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.text += data


def test_a_campaign_of_format_1_gives_the_competitions_table(bench, stored_campaign):
    result = bench("report", stored_campaign)
    table = [
        ["tool", "runs", "solved", "sat", "unsat", "certified", "unique", "PAR-2"],
        ["ours (seed 1)", "4", "3", "1", "2", "3", "2", "6.75"],
        ["peer", "4", "2", "1", "1", "0", "1", "10.75"],
        ["ours (seed 2)", "4", "1", "0", "1", "1", "0", "15.25"],
    ]
    assert rows("stored/table.csv") == table
    lines = result.stdout.splitlines()
    assert [line.split() for line in lines[:4]] == [" ".join(row).split() for row in table]
    assert lines[4:] == [
        "contradiction on b.aig: expected sat, ours (seed 1) says sat (certified), "
        "ours (seed 2) says sat (rejected), peer says unsat (unchecked)",
        "rejected on b.aig: ours (seed 2): no bad state (see logs/ours/2-b-seed2.log)",
    ]


def test_every_run_has_a_row_with_its_statistics(bench, stored_campaign):
    bench("report", stored_campaign, "--out", "elsewhere")
    header, *runs = rows("elsewhere/runs.csv")
    first = dict(zip(header, runs[0], strict=True))
    assert len(runs) == 12
    assert (first["model"], first["seconds"], first["stats.literals"]) == ("a.aig", "1.0", "42")


def test_the_page_holds_its_plots_and_needs_no_other_file(bench, stored_campaign):
    bench("report", stored_campaign)
    page = Page("stored/report.html")
    assert (page.tags["polyline"], page.tags["circle"]) == (3, 6)
    assert "a.aig: ours (seed 1) 1.00 s, peer 2.00 s" in page.text
    assert not page.attributes & {"src", "href"}


def test_foreign_text_stays_text(bench, stored_campaign):
    name = '=SUM(1),"<script>{{ 7 * 7 }}</script>\x1b[2J'
    replace_in(stored_campaign, '"b.aig"', json.dumps(name))
    assert "\x1b" not in bench("report", stored_campaign).stdout
    assert "'" + name in [row[0] for row in rows("stored/runs.csv")]
    page = Page("stored/report.html")
    assert name in page.text
    assert not page.tags["script"]


def test_a_campaign_without_results_has_a_report(bench, stored_campaign):
    (stored_campaign / "records.jsonl").write_text("")
    assert "unfinished: 0 of 12" in bench("report", stored_campaign).stdout
    assert "unfinished: 0 of 12" in Page("stored/report.html").text


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('"format": 1', '"format": 2', "campaign.json: has format 2"),
        ('"unchecked"', '"fine"', "records.jsonl:3: damaged: Invalid enum value 'fine'"),
        ('"seed": 2,', '"seed": 2', "records.jsonl:2: damaged"),
        ('"seed": 2,', '"seed": 1,', "records.jsonl:2: ours on a.aig repeats an earlier run"),
        ('"seed": 2,', '"seed": 3,', "records.jsonl:2: ours on a.aig is no run of this campaign"),
    ],
)
def test_damage_is_named_with_its_line(bench, stored_campaign, old, new, complaint):
    replace_in(stored_campaign, old, new)
    assert complaint in bench.refusal("report", stored_campaign)
    assert not (stored_campaign / "report.html").exists()


def test_a_folder_without_a_campaign_is_named(bench):
    assert "models: not a campaign" in bench.refusal("report", "models")
