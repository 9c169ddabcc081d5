"""Invariants about all addresses, and arrays of arrays."""

import gc
import weakref
from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from programs import Text, filled_by_a_loop, marked_cells
from solving import UNCOUNTED, setup_of, solve
from words import cerbtora_accepts, needs_word_tools, parse

from capdr._reduce.words.unrolling import WordUnrolling
from capdr._run.queue.schedule import schedule
from capdr._system.work import GaveUpError
from capdr._tuning import words as tuned
from certifaiger_compat import check_certificate
from witness.words.quantified import HEADER


@pytest.mark.parametrize("address_widths", [[32], [32, 16], [20, 20, 20]])
@pytest.mark.parametrize(("mask", "expected"), [(254, "unsat"), (255, "sat")])
def test_a_property_of_all_cells(address_widths, mask, expected):
    model = marked_cells(address_widths, mask)
    data = solve(model).data
    assert check_certificate(model, data, strict=True) == expected
    assert data.startswith(HEADER) == (expected == "unsat")


def test_a_loop_that_fills_a_memory():
    model = filled_by_a_loop(32)[1]
    # Which predicates turn up depends on the order, and this one no training changes.
    certificate = solve(model, "pdr-predicates", 20_000, ranker="baseline")
    assert check_certificate(model, certificate.data) == "unsat"


def test_a_small_memory_can_be_proved_without_a_state_for_each_cell():
    model = marked_cells([10], 254)
    data = solve(model, "pdr-quantified").data
    assert check_certificate(model, data, strict=True) == "unsat"
    assert data.startswith(HEADER)


@pytest.mark.parametrize("shows_proof", [False, True])
def test_that_is_tried_only_if_no_witness_is_wanted(shows_proof):
    setup = replace(setup_of(marked_cells([10], 254)), shows_proof=shows_proof)
    assert any("pdr-quantified" in row.recipes for row in schedule(setup)) != shows_proof


@needs_word_tools
@pytest.mark.slow
def test_few_addresses_are_spelt_out_for_cerbtora(tmp_path, monkeypatch):
    monkeypatch.setattr(tuned, "MOST_ADDRESS_BITS", 0)
    text, model = filled_by_a_loop(3)
    (tmp_path / "model").write_text(str(text))
    (tmp_path / "witness").write_bytes(data := solve(model).data)
    assert check_certificate(model, data) == "unsat"
    assert cerbtora_accepts(tmp_path / "model", tmp_path / "witness")


def random_grid(seed, nested):
    """Two rows of two cells: an array of arrays, or the same with each row in a state."""
    random, t = Random(seed), Text()
    bits = [t.constant(1, 0), t.constant(1, 1), t.node("input", 1), t.node("input", 1)]
    words = [t.constant(2, n) for n in range(3)]
    t.next(blank := t.state((1, 2), words[0]), blank)
    init = random.choice([blank, blank, blank, None])
    start = t.state((1, (1, 2)), init) if nested else [t.state((1, 2), init) for _ in range(2)]

    def row(grid, n):
        return t("read", grid, n) if nested else t("ite", n, grid[1], grid[0])

    def with_row(grid, n, new):
        if nested:
            return t("write", grid, n, new)
        return [t("ite", n, grid[0], new), t("ite", n, new, grid[1])]

    grid = start
    for _ in range(2):
        source, target, column = random.choices(bits, k=3)
        words.append(
            t("add", t("read", row(grid, source), random.choice(bits)), random.choice(words))
        )
        grid = with_row(grid, target, t("write", row(grid, source), column, random.choice(words)))
    for pair in [(start, grid)] if nested else zip(start, grid, strict=True):
        t.next(*pair)
    cell = t("read", row(start, random.choice(bits)), random.choice(bits))
    return t.model(t("eq", cell, t.constant(2, 3)))


@pytest.mark.parametrize(("engine", "least"), [("pdr", 12), ("word-bmc", 3), ("word-kind", 2)])
def test_an_array_of_arrays_means_its_rows(engine, least):
    verdicts = Counter()
    for seed in range(20):
        model, expected = random_grid(seed, True), solve(random_grid(seed, False)).verdict
        try:
            certificate = solve(model, engine, 300)
        except GaveUpError:
            continue
        if certificate:
            assert check_certificate(model, certificate.data, strict=True) == expected, seed
            verdicts[expected] += 1
    assert verdicts.total() >= least


def test_an_array_input_can_equal_a_filled_array():
    lines = "1 sort bitvec 1,2 sort bitvec 20,3 sort array 2 2,4 constd 2 5,5 state 3,6 init 3 5 4,"
    model = parse(f"{lines}7 next 3 5 5,8 input 3,9 eq 1 8 5,10 bad 9,".replace(",", "\n"))
    for engine in ("pdr", "word-bmc"):
        assert check_certificate(model, solve(model, engine).data) == "sat"


def test_an_unrolling_is_freed_without_the_garbage_collector():
    gc.disable()
    try:
        run = WordUnrolling(parse("1 sort bitvec 1\n2 input 1\n3 bad 2\n"), UNCOUNTED)
        assert run.ask([run.any_bad(0)])
        alive = weakref.ref(run)
        del run
        assert alive() is None
    finally:
        gc.enable()
