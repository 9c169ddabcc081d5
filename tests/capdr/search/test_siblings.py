"""Guessed lemmas for the other bits of a word."""

from dataclasses import replace

import pytest

from capdr._kernel import Cube, NativeBackend, ProofState, System
from capdr._search.pdr.frames import Frames
from capdr._search.pdr.siblings import Siblings
from capdr._tuning import pdr as tuned
from witness import Circuit


def registers(width, odd_bit=None):
    """Two registers that load the same input word, except that one bit may be inverted."""
    inputs = [*range(2, 2 * width + 2, 2)]
    other = [literal ^ (bit == odd_bit) for bit, literal in enumerate(inputs)]
    return Circuit(input_count=width, nexts=inputs + other, resets=[0] * 2 * width, bads=[0])


def after_learning(circuit, cubes):
    system, state = System(circuit), ProofState()
    state.follow(system)
    backend = NativeBackend(system, state, 0, lambda work: None)
    (frames := Frames(backend, system.variable_count)).extend()
    siblings = Siblings(circuit, system, backend, frames)
    for cube in cubes:
        frames.add(cube, 1)
        siblings.add_those_of(cube, 1)
    return {*frames.lemmas.at(1)}


def differing(circuit, bit, sign=0):
    latches = circuit.latches
    return Cube([latches[bit] ^ sign, latches[len(latches) // 2 + bit] ^ sign ^ 1])


@pytest.mark.parametrize(("odd_bit", "equal"), [(None, 16), (12, 12)])
def test_two_lemmas_give_those_of_all_bits_up_to_one_that_differs(odd_bit, equal):
    circuit = registers(16, odd_bit)
    found = after_learning(circuit, [differing(circuit, 3), differing(circuit, 7)])
    assert found == {differing(circuit, bit, sign) for bit in range(equal) for sign in (0, 1)}


def test_one_lemma_is_no_reason_to_guess():
    circuit = registers(16)
    assert len(after_learning(circuit, [differing(circuit, 3)])) == 1


def test_no_guess_excludes_a_reset_state():
    circuit = registers(16)
    circuit = replace(circuit, resets=[int(position == 9) for position in range(32)])
    found = after_learning(circuit, [differing(circuit, 3), differing(circuit, 7)])
    assert differing(circuit, 8) in found
    assert differing(circuit, 9) not in found


def test_a_long_row_of_constants_is_not_followed_to_its_end():
    circuit = Circuit(nexts=range(2, 1002, 2), resets=[0] * 500, bads=[0])
    found = after_learning(circuit, [Cube([circuit.latches[bit]]) for bit in (100, 300)])
    assert len(found) == 2 + 2 * tuned.LONGEST_WALK_OF_ONE_LITERAL


def test_latches_that_localisation_hides_get_no_lemmas():
    circuit = Circuit(nexts=[2, 4, 0, 0], resets=[0] * 4, bads=[0])
    assert len(after_learning(circuit, [Cube([2]), Cube([4])])) == 2
