"""Reductions report their work, and can be stopped that way."""

from dataclasses import replace

import pytest
from circuits import twin_multipliers

from capdr import _kernel

ROUTINES = ["constant_latches", "equivalent_latches", "equivalent_gates", "find_stabilisers"]


def shifting_multipliers():
    circuit = twin_multipliers(8, 1)[0]
    return replace(circuit, nexts=[1, *circuit.latches[:-1]])


@pytest.mark.parametrize("name", ROUTINES)
def test_charging_changes_no_result(name):
    routine, circuit, portions = getattr(_kernel, name), shifting_multipliers(), []
    assert routine(circuit, 10**7, portions.append) == routine(circuit, 10**7)
    assert sum(portions) > 0


@pytest.mark.parametrize("name", ROUTINES)
def test_an_exception_from_charging_ends_the_routine(name):
    def stop(work):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        getattr(_kernel, name)(shifting_multipliers(), 10**7, stop)
