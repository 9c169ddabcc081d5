from dataclasses import replace

from capdr._reduce.bits.sweeping import sweep
from capdr._reduce.step import Context
from witness import Circuit
from witness.builder import Builder, add_signals


def test_a_fact_lets_the_sweep_merge_two_latches():
    """Two latches take turns. A third rises if both are set, which no equality rules out."""
    frame = add_signals(Circuit(), 3, inputs=1)
    builder, (first, second, clash) = Builder(frame), frame.latches
    start = builder.all_of([2, first ^ 1, second ^ 1])
    nexts = [start, first, builder.conjoin(first, second)]
    circuit = replace(builder.finish(), nexts=nexts, bads=[clash])
    context = Context(lambda work: None, budget=10**7)
    assert sweep(circuit, context) is None
    swept = sweep(circuit, replace(context, facts=[(first ^ 1, second ^ 1)]))
    assert (swept.problem.bads, swept.facts) == ([0], [(clash ^ 1,)])
