"""Two copies of a multiplier, whose operands only lemmas make equal."""

from random import Random

import pytest
from circuits import evaluate, twin_multipliers

from capdr._kernel import Cube, NativeBackend, ProofState, System
from capdr._system.work import limited

WIDTH = 12


def backend_with_equalities(circuit, pairs, condition):
    system, state = System(circuit), ProofState()
    state.follow(system)
    # Without sweeping, a hundred times as much work is not enough.
    backend = NativeBackend(system, state, 0, limited(50_000_000))
    backend.add_frame()
    for first, second in pairs:
        for sign in (0, 1):
            backend.add_lemma(Cube([*condition, first ^ sign, second ^ sign ^ 1]), 1, 1)
    return backend


@pytest.mark.parametrize("conditions", [0, 1, 2])
def test_twins_are_found_equal_under_the_conditions_of_lemmas(conditions):
    circuit, pairs, flags = twin_multipliers(WIDTH, conditions)
    assert not backend_with_equalities(circuit, pairs, flags).reaches_bad(1)


@pytest.mark.parametrize("seed", range(8))
def test_twins_that_rarely_differ_are_not(seed):
    random = Random(seed)
    circuit, pairs, flags = twin_multipliers(WIDTH, 1, fault=random.getrandbits(2 * WIDTH))
    backend = backend_with_equalities(circuit, pairs, flags)
    assert backend.reaches_bad(1)
    state = backend.whole_state()[0]
    assert evaluate(circuit, (), [latch in state for latch in circuit.latches])(circuit.bads[0])
