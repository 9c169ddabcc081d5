"""BMC's open depths, the unroller, and the latches that k-induction rests on."""

from dataclasses import replace
from functools import partial

import pytest
from circuits import counter, enumerated_verdict, pigeonhole, random_circuit
from solving import solve

from capdr import Options, verify
from capdr._kernel import System, Unroller
from capdr._reduce.bits import reduction
from capdr._search.bounded import induction
from capdr._search.bounded.bmc import BmcSettings, run_bmc
from capdr._search.bounded.relevance import relevant_latches
from capdr._search.recipe import TO_BITS, Recipe
from capdr._system.work import BoundReachedError
from certifaiger_compat import check_certificate
from witness import Circuit
from witness.builder import Builder, add_signals


def hard_until_step_2(*, dead_end=False):
    """Steps 0 and 1 are bad only if the pigeons fit. Step 2 is bad, and may have no successor."""
    puzzle = add_signals(pigeonhole(), 3)
    first, second, third = puzzle.latches
    builder = Builder(replace(puzzle, nexts=[1, first, second]))
    bad = builder.any_of([*puzzle.bads, builder.conjoin(second, third ^ 1)])
    return replace(builder.finish(), bads=[bad], constraints=[third ^ 1] * dead_end)


@pytest.mark.parametrize("backend", ["native", "pysat"])
@pytest.mark.parametrize("dead_end", [False, True])
def test_a_hard_depth_does_not_hide_a_later_bug(backend, dead_end):
    model = hard_until_step_2(dead_end=dead_end)
    certificate = solve(model, "bmc", max_charges=5000, backend=backend)
    assert check_certificate(model, certificate.data) == "sat"


def test_an_open_depth_is_never_reported_as_safe():
    assert solve(hard_until_step_2(), "bmc", max_charges=50, engine="bmc", max_depth=1) is None
    with pytest.raises(BoundReachedError):
        solve(counter(3, 5), "bmc", engine="bmc", max_depth=4)


def test_open_depths_lose_no_counterexample():
    impatient = Recipe("impatient", TO_BITS, partial(run_bmc, BmcSettings(first_conflicts=1)))
    unsafe = [m for m in map(random_circuit, range(300)) if enumerated_verdict(m) == "sat"]
    for model in unsafe:
        assert check_certificate(model, solve(model, impatient, seed=1).data) == "sat"


def test_equal_gates_are_shared_between_steps():
    frozen = Circuit(nexts=[2, 4], resets=[2, 4], lefts=[4], rights=[2], bads=[6])
    unroller = Unroller(system := System(frozen), from_reset=True)
    assert unroller.literal(0, system.bad) == unroller.literal(5, system.bad) > 1


def test_a_history_is_needed_only_of_the_latches_that_the_proof_rests_on():
    frame = add_signals(Circuit(), 6, inputs=1)
    line, noise = frame.latches[:4], frame.latches[4:]
    builder = Builder(frame)
    nexts = [builder.conjoin(line[0], noise[0]), *line[:-1], noise[1], 2]
    model = replace(builder.finish(), nexts=nexts, bads=[line[-1]])
    assert relevant_latches(model, 4, lambda _: None, 10**9) == [*line]
    assert relevant_latches(model, 4, lambda _: None, 0) is None


def test_induction_proofs_that_forget_latches_are_accepted(monkeypatch):
    forgotten = []

    def spy(circuit, *arguments):
        kept = relevant_latches(circuit, *arguments)
        forgotten.append(circuit.latch_count - len(kept))
        return kept

    monkeypatch.setattr(induction, "relevant_latches", spy)
    monkeypatch.setattr(reduction, "merge_latches", lambda unmerged, _: unmerged)
    for model in map(random_circuit, range(1000)):
        if certificate := solve(model, "kind", max_charges=200):
            assert check_certificate(model, certificate.data) == certificate.verdict
    assert sum(map(bool, forgotten)) >= 5


def test_only_single_steps_show_that_a_bound_holds():
    """A stride misses this failure in step 0, since no run goes on after it."""
    model = Circuit(nexts=[1], resets=[0], bads=[3], constraints=[3])
    for engine in ("bmc-10", "bmc-kissat"):
        assert not verify(model, Options(engine=engine, max_depth=5)).bounded
    assert verify(Circuit(justice=[[0]]), Options(engine="bmc", max_depth=5)).bounded
