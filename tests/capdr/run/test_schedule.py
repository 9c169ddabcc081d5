"""The queue's decisions, with made-up reports in the place of processes."""

from collections import Counter
from dataclasses import replace

import pytest
from solving import setup_of
from tools import CONFORMANCE

from capdr import read_any_model
from capdr._reduce.step import Step
from capdr._run.queue import schedule
from capdr._run.queue.dealer import Dealer
from capdr._run.queue.tables import words
from capdr._run.queue.tables.row import Row, ahead, rival
from capdr._run.queue.turns import Report
from capdr._search.recipe import TO_BITS
from capdr._search.recipes import RECIPES
from capdr._system.worker import Failure
from capdr._tuning import queue as tuned

MODELS = {
    "safety": "multi_all_hold.aag",
    "live": "live_toggle_sat.aag",
    "arrays": "word_array_small_sat.btor2",
}


def dealer_for(kind="safety", megabytes=10_000, **options):
    model = read_any_model(CONFORMANCE / MODELS[kind])
    return Dealer(setup_of(model, **{"jobs": 1, **options}), megabytes)


def with_rows(monkeypatch, *rows, **options):
    monkeypatch.setattr(schedule, "SAFETY", rows)
    return dealer_for(**options)


def play(dealer, lane, work=tuned.TURN, **status):
    """One turn, in which none of the job's further steps applies. Returns its next orders."""
    attempt = dealer.begin(lane)
    place, shared = (), {}
    for use in attempt.job.plan:
        key = (*place, use.label)
        shared[key] = attempt.setup.shared.get(key)
        place = key if shared[key] else place
    status = replace(lane.status, work=lane.status.work + work, **status)
    dealer.note(lane, Report(status, shared, {}, (), b""))
    return dealer.orders(lane)


def turns(dealer, count, **status):
    names = []
    for _ in range(count):
        lane = dealer.next_lane(())
        names.append(name := lane.job((0,)).recipe.name)
        play(dealer, lane, **status.get(name, {}))
    return names


@pytest.mark.parametrize("jobs", [1, 2, 3, 7, 16, 64])
@pytest.mark.parametrize("kind", MODELS)
def test_every_core_gets_a_job_with_a_seed_of_its_own(jobs, kind):
    dealer, busy = dealer_for(kind, jobs=jobs), []
    while len(busy) < min(jobs, 16):
        busy.append(lane := dealer.next_lane(busy))
        play(dealer, lane)
    assert len({lane.attempt.job.seed for lane in busy}) == len(busy)
    assert busy[0] is dealer.lanes[0]
    assert any("word-bmc" in lane.row.recipes for lane in dealer.lanes) == (kind == "arrays")


@pytest.mark.parametrize("table", [schedule.SAFETY, schedule.LIVENESS, words.ARRAYS])
def test_the_jobs_of_a_pool_have_the_same_steps(table):
    steps = {}
    for row in table:
        first, *_ = (RECIPES[name] for name in row.recipes.split())
        assert not row.pool or steps.setdefault(row.pool, first.steps) == first.steps


def test_a_wanted_invariant_rules_out_other_proofs():
    rows = [lane.row for lane in dealer_for(jobs=16, invariant=True).lanes]
    assert all(RECIPES[name].over_latches for row in rows for name in row.recipes.split())
    assert len(rows) >= 16


def test_turns_follow_the_shares(monkeypatch):
    names = turns(with_rows(monkeypatch, Row(1, 1, "bmc"), Row(1, 3, "pdr")), 40)
    assert (names[0], Counter(names)) == ("pdr", {"pdr": 30, "bmc": 10})


def test_a_job_that_promises_less_gets_fewer_turns(monkeypatch):
    dealer = with_rows(monkeypatch, Row(1, 1, "bmc"), Row(1, 1, "pdr"))
    assert turns(dealer, 50, bmc={"promise": 0.25}).count("bmc") == 10


def test_a_job_that_lags_keeps_part_of_its_share():
    assert [ahead(depth, [66]) for depth in (0, 74, 89, 99, 500)] == [0.6, 0.6, 0.81, 1, 1]


def test_the_leading_pdr_gains_what_its_rival_loses():
    assert [rival(top, (9, 99)) for top in (9, 99)] == [0.25, 1.75]
    assert rival(99, (99, 99)) == 1


def test_a_row_for_more_cores_takes_over_from_one_that_gives_up(monkeypatch):
    dealer = with_rows(monkeypatch, Row(1, 1, "bmc bmc-10"), Row(8, 1, "pdr"))
    for expected in ("bmc", "bmc-10", "pdr"):
        assert turns(dealer, 2) == [expected] * 2
        dealer.next_lane(()).end(Failure("gave up"))


def test_a_long_run_opens_the_rows_for_more_cores(monkeypatch):
    dealer = with_rows(monkeypatch, Row(1, 1, "bmc"), Row(2, 1, "pdr"))
    assert set(turns(dealer, 4 * tuned.FIRST_LEVEL // tuned.TURN)) == {"bmc"}
    assert Counter(turns(dealer, 20))["pdr"] in (10, 11)


@pytest.mark.parametrize("stuck_in", ["query", "frame"])
def test_a_stalled_job_restarts_with_another_seed_and_more_patience(stuck_in, monkeypatch):
    dealer = with_rows(monkeypatch, Row(1, 1, "pdr pdr-local", patience=1))
    lane, lives = dealer.lanes[0], []
    limit = tuned.WORK_WITHOUT_LEMMA if stuck_in == "query" else tuned.WORK_WITHOUT_FRAME
    for _ in range(3):
        count = 0
        while not play(dealer, lane, limit // 10, advances=count * (stuck_in == "frame")).stop:
            count += 1
        lives.append((lane.attempt.job.recipe.name, lane.attempt.job.seed, round(count, -1)))
        lane.end(Failure("has stalled", stalled=True))
    assert lives == [("pdr", 0, 10), ("pdr-local", 2, 20), ("pdr", 4, 40)]


def test_a_job_that_gets_further_is_left_alone(monkeypatch):
    dealer = with_rows(monkeypatch, Row(1, 1, "pdr", patience=1))
    for n in range(1, 100):
        assert not play(dealer, dealer.lanes[0], 10**9, depth=n, advances=n).stop


def test_a_growing_step_is_applied_again_when_the_run_has_grown(monkeypatch):
    steps = *TO_BITS, Step("long", None, first_budget=1000)
    monkeypatch.setitem(RECIPES, "pdr", replace(RECIPES["pdr"], steps=steps))
    dealer = with_rows(monkeypatch, Row(1, 1, "pdr"))
    lane = dealer.lanes[0]
    assert not play(dealer, lane).stop
    assert play(dealer, lane, tuned.FIRST_LEVEL).stop
    lane.end(Failure("has stalled", stalled=True))
    assert [use.label for use in dealer.begin(lane).job.plan[-2:]] == ["long@0", "long@1"]


def test_a_job_waits_for_the_step_that_another_is_making(monkeypatch):
    dealer = with_rows(
        monkeypatch, Row(1, 2, "pdr-steady"), Row(1, 1, "pdr-steady-signals"), jobs=2
    )
    first, second, *_ = dealer.lanes
    dealer.begin(first)
    assert dealer.next_lane([first]) is None
    play(dealer, first)
    assert dealer.next_lane([first]) is second


@pytest.mark.parametrize(("jobs", "megabytes", "quota"), [(1, 24_000, 7200), (16, 120_000, 14_400)])
def test_unrollings_divide_the_memory_that_there_is(jobs, megabytes, quota):
    dealer = dealer_for(jobs=jobs, megabytes=megabytes)
    quotas = {
        lane.row.recipes.split()[0]: dealer.begin(lane).terms.megabytes for lane in dealer.lanes
    }
    assert (quotas["bmc"], quotas["pdr"]) == (pytest.approx(quota), float("inf"))
