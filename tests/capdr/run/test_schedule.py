from contextlib import nullcontext

import pytest

from capdr import Options
from capdr._options import ENGINES
from capdr._run.portfolio.schedule import schedule
from capdr._run.portfolio.turns import Turns
from capdr._search.configurations import CONFIGURATIONS, PDR


@pytest.mark.parametrize("jobs", [*range(1, 17), 64])
def test_every_core_gets_different_work(jobs):
    workers = schedule(Options(jobs=jobs))
    names = [configuration.name for shares in workers for configuration in shares]
    assert (len(workers), len(set(names))) == (min(jobs, 16), len(names))
    assert PDR in workers[0]


@pytest.mark.parametrize("jobs", range(1, 17))
def test_a_wanted_invariant_rules_out_other_proofs(jobs):
    workers = schedule(Options(jobs=jobs, invariant=True))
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
