"""Generated designs against Icarus Verilog, and whether that would notice a fault."""

import pytest
from differential import disagreements
from simulator import needs_simulator

from capdr._read.verilog.logic import unknowns, views
from capdr._read.verilog.rtl import blocks, process, startup, system_functions

pytestmark = [pytest.mark.slow, needs_simulator]


@pytest.mark.parametrize("first", [0, 25])
def test_every_signal_agrees(first):
    assert [*disagreements(range(first, first + 25))] == []


def skip_the_arguments_of_prints(patch):
    patch.setattr(system_functions, "_run_effects", lambda *_: None)


def forget_static_variables(patch):
    find = process.Process._find
    patch.setattr(
        process.Process,
        "_find",
        lambda self, v, low, width: (
            self.graph.wire(width) if v.in_routine else find(self, v, low, width)
        ),
    )


def read_the_clock_before_its_edge(patch):
    patch.setattr(views.Views, "_dependence", lambda *_: lambda _: False)


def give_words_no_mask(patch):
    patch.setattr(unknowns.Mask, "of", lambda self, word: self._graph.like(word, 0))


def land_nonblocking_assignments_early(patch):
    add_block = startup.Startup.add_block

    def add_early(self, block, place):
        block.outcome()
        add_block(self, block, place)

    patch.setattr(startup.Startup, "add_block", add_early)


def drop_the_restoring_of_a_latch(patch):
    holding = blocks.holding

    def without(graph, value, own, held):
        op, _, args, _, _ = graph.nodes[value >> 1]
        others = [side for side in args[1:] if side != own]
        return others[0] if op == "ite" and len(others) == 1 else holding(graph, value, own, held)

    patch.setattr(blocks, "holding", without)


FAULTS = [
    skip_the_arguments_of_prints,
    forget_static_variables,
    read_the_clock_before_its_edge,
    give_words_no_mask,
    land_nonblocking_assignments_early,
    drop_the_restoring_of_a_latch,
]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_found(fault, monkeypatch):
    fault(monkeypatch)
    assert any(any(disagreements(range(first, first + 5))) for first in range(0, 50, 5))
