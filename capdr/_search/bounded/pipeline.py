"""Proves a property that compares the ends of two pipelines with the same logic, without a solver.

Replacing each latch in the bad signal by its next value gives the signal that is bad a step later.
If that is repeated, and structural hashing at last makes the signal false, then all the signals
on the way are false for ever. A solver would have to compare two copies of the logic.
"""

from capdr._reduce.proof import Proof
from capdr._system.work import Charge
from capdr._tuning import bounded as tuned
from witness import Circuit
from witness.builder import Builder
from witness.circuit import FALSE, cone


def prove_pipeline(circuit: Circuit, charge: Charge) -> Proof | None:
    """None as soon as a signal on the way reads an input, or may be true at reset."""
    if len(circuit.lefts) > tuned.MOST_GATES_OF_PIPELINE:
        return None
    builder, inputs = Builder(circuit), [FALSE, *circuit.inputs]
    bad, clauses = builder.any_of(circuit.bads), list[tuple[int]]()
    while bad != FALSE:
        grown = builder.finish()
        leaves, gates = cone(grown, [bad])
        is_large = len(grown.lefts) - len(circuit.lefts) > tuned.MOST_GATES_OF_PIPELINE
        reads_input = bool(leaves) and leaves[0] <= circuit.input_count
        if is_large or reads_input or len(clauses) == tuned.MOST_STAGES:
            return None
        charge(tuned.WORK_PER_COPIED_GATE * len(gates))
        if builder.copy(grown, [*inputs, *circuit.resets], [bad]) != [FALSE]:
            return None
        clauses.append((bad ^ 1,))
        # The builder hashes only the gates that it has made, so it copies the next values too.
        wanted = {*leaves}
        pairs = zip(circuit.latches, circuit.nexts, strict=True)
        nexts = [successor if latch >> 1 in wanted else FALSE for latch, successor in pairs]
        nexts = builder.copy(circuit, [*inputs, *circuit.latches], nexts)
        [bad] = builder.copy(grown, [*inputs, *nexts], [bad])
    return Proof(builder.finish(), clauses)
