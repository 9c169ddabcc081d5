from contextlib import nullcontext

import pytest
from tools import CONFORMANCE

from capdr import Options, read_any_model
from capdr._options import ENGINES
from capdr._reduce.reduction import reduce_model
from capdr._run.portfolio.schedule import schedule
from capdr._run.portfolio.turns import Turns
from capdr._search.configurations import CONFIGURATIONS, K_LIVENESS, PDR, PDR_LAZY

REDUCTIONS = {
    kind: reduce_model(read_any_model(CONFORMANCE / name))
    for kind, name in [
        ("safety", "multi_all_hold.aag"),
        ("live", "live_toggle_sat.aag"),
        ("arrays", "word_array_small_sat.btor2"),
    ]
}


@pytest.mark.parametrize("jobs", [*range(1, 17), 64])
@pytest.mark.parametrize("kind", REDUCTIONS)
def test_every_core_gets_different_work(jobs, kind):
    workers = schedule(Options(jobs=jobs), REDUCTIONS[kind])
    names = [configuration.name for shares in workers for configuration in shares]
    assert (len(workers), len(set(names))) == (min(jobs, 16), len(names))
    assert {"safety": PDR, "live": K_LIVENESS, "arrays": PDR_LAZY}[kind] in workers[0]
    assert ("word-bmc" in names) == (kind == "arrays")


@pytest.mark.parametrize("jobs", range(1, 17))
def test_a_wanted_invariant_rules_out_other_proofs(jobs):
    workers = schedule(Options(jobs=jobs, invariant=True), REDUCTIONS["safety"])
    assert all(shares and all(each.over_latches for each in shares) for shares in workers)


def test_turns_follow_the_shares():
    turns = []

    def run(engine, charge, promise):
        while len(turns) < 40:
            turns.append(engine)
            charge(10**8)

    Turns({"large": 3, "small": 1}, run).first_answer()
    assert (turns[0], turns.count("large"), turns.count("small")) == ("large", 30, 10)


def test_an_engine_that_promises_less_gets_fewer_turns():
    turns = []

    def run(engine, charge, promise):
        promise(0.25 if engine == "stuck" else 1)
        while len(turns) < 50:
            turns.append(engine)
            charge(10**8)

    Turns({"stuck": 1, "lively": 1}, run).first_answer()
    assert turns.count("stuck") == 10


def test_the_options_know_the_configurations():
    assert set(ENGINES) - {"portfolio"} == CONFIGURATIONS.keys() - {"pdr-xor"}
    for name in set(ENGINES) - {"portfolio"}:
        with nullcontext() if CONFIGURATIONS[name].over_latches else pytest.raises(ValueError):
            Options(engine=name, invariant=True)
