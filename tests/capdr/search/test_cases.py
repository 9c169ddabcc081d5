"""Two copies of a scheduled computation, whose registers start with any values."""

from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest
from solving import solve
from tools import certifaiger_accepts, needs_reference_tools, save

from capdr._system.work import GaveUpError
from capdr._tuning import enumeration as tuned
from certifaiger_compat import check_certificate
from witness import Circuit
from witness.builder import Builder


def multiply(builder, first, second):
    total = [0] * len(first)
    for row, factor in enumerate(first):
        carry = 0
        for place, bit in enumerate(second[: len(first) - row], row):
            term = builder.conjoin(factor, bit)
            half = builder.differ(total[place], term)
            total[place], carry = builder.differ(half, carry), builder.select(half, carry, term)
    return total


def miter(width, *, flagged=False, fault=None):
    """Each copy loads two words, multiplies them, and then takes the product or an operand.

    A flagged one writes the product only if it is going to take it. A fault is the number of a
    latch whose next value is changed.
    """
    size = 4 * width + 1
    shell = Circuit(input_count=2 * width + 1, nexts=[0] * (4 + 2 * size))
    builder, phases = Builder(shell), shell.latches[:4]
    nexts, results = [phases[-1], *phases[:-1]], []
    for start in (4, 4 + size):
        own = shell.latches[start : start + size]
        first, second, product, result = (own[n * width : (n + 1) * width] for n in range(4))
        flag = own[-1]
        writes = builder.conjoin(phases[1], flag if flagged else 1)
        values = [*shell.inputs[:-1], *multiply(builder, first, second)]
        values += [builder.select(flag, *pair) for pair in zip(product, first, strict=True)]
        enables = [phases[0]] * 2 * width + [writes] * width + [phases[2]] * width
        nexts += map(builder.select, [*enables, phases[0]], [*values, shell.inputs[-1]], own)
        results.append(result)
    if fault is not None:
        nexts[fault] = builder.differ(nexts[fault], Random(fault).choice(shell.latches))
    bad = builder.conjoin(phases[3], builder.any_of(map(builder.differ, *results)))
    return replace(
        builder.finish(), nexts=nexts, resets=[1, 0, 0, 0, *shell.latches[4:]], bads=[bad]
    )


@pytest.mark.parametrize("flagged", [False, True])
def test_twin_multipliers_are_proved_and_checked_at_once(flagged):
    model = miter(16, flagged=flagged)
    assert (
        check_certificate(model, solve(model, "cases", minimize="none").data, strict=True)
        == "unsat"
    )


@needs_reference_tools
def test_certifaiger_accepts_the_hints(tmp_path):
    model = miter(12, flagged=True)
    (witness := tmp_path / "witness.aig").write_bytes(solve(model, "cases", minimize="none").data)
    assert certifaiger_accepts(save(model, tmp_path / "model.aig"), witness)


@pytest.mark.parametrize("flagged", [False, True])
def test_a_faulty_copy_is_proved_only_if_the_fault_does_not_show(flagged, monkeypatch):
    monkeypatch.setattr(tuned, "FEWEST_GOVERNED", 1)
    proved = []
    for fault in [None, *range(4, 14)]:
        model = miter(1, flagged=flagged, fault=fault)
        with suppress(GaveUpError):
            certificate = solve(model, "cases", minimize="none")
            assert check_certificate(model, certificate.data, strict=True) == "unsat"
            proved.append(fault)
    assert None in proved
    assert len(proved) < 5
