"""Hashes the gates, keeps the cone of influence, and merges constant and equal signals."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice

from capdr import _kernel
from capdr._reduce.renaming import Renamed
from capdr._reduce.step import Context, Step
from capdr._system.work import SETUP_WORK_PER_VARIABLE
from capdr._tuning import steps as tuned
from witness import Circuit
from witness.circuit import FALSE, Clause, literal_array


def reduce(circuit: Circuit, context: Context) -> Renamed:
    charge = context.charge
    reduced = Renamed(circuit, *cut(circuit))
    charge(SETUP_WORK_PER_VARIABLE * reduced.problem.variable_count)
    # Induction finds these constants too, but on a large circuit not within its budget.
    reduced = merge_latches(
        reduced, _kernel.constant_latches(reduced.problem, tuned.CONSTANT_BUDGET, charge)
    )
    reduced = merge_latches(
        reduced, _kernel.equivalent_latches(reduced.problem, tuned.LATCH_BUDGET, charge)
    )
    return substitute(reduced, _kernel.equivalent_gates(reduced.problem, tuned.GATE_BUDGET, charge))


def keep_cone(circuit: Circuit, context: Context) -> Renamed | None:
    kept = Renamed(circuit, *cut(circuit))
    return kept if kept.problem.variable_count < circuit.variable_count else None


REDUCE = Step("reduce", reduce, routine=True)
KEEP_CONE = Step("keep-cone", keep_cone, routine=True)


def cut(
    circuit: Circuit, replacements: Sequence[int] | None = None
) -> tuple[Circuit, Sequence[int]]:
    """The kernel knows no justice, so those literals pass through it as bad ones."""
    bads = [*circuit.bads, *chain(*circuit.justice)]
    cone, origins = _kernel.reduce(replace(circuit, bads=bads), replacements)
    literals = iter(cone.bads)
    bads, *justice = ([*islice(literals, len(each))] for each in (circuit.bads, *circuit.justice))
    return replace(cone, bads=bads, justice=justice), origins


def merge_latches(reduced: Renamed, leaders: Sequence[int]) -> Renamed:
    facts: list[Clause] = []
    for latch in reduced.problem.latches:
        if (leader := leaders[latch >> 1]) >> 1 == FALSE:
            facts.append(reduced.restore([latch ^ leader ^ 1]))
        elif leader != latch:
            facts += map(reduced.restore, [(latch, leader ^ 1), (latch ^ 1, leader)])
    return substitute(reduced, leaders, facts) if facts else reduced


def substitute(
    reduced: Renamed, replacements: Sequence[int], facts: Sequence[Clause] = ()
) -> Renamed:
    problem, origins = cut(reduced.problem, replacements)
    origins = literal_array(reduced.restore(origins))
    return Renamed(reduced.source, problem, origins, [*reduced.facts, *facts])
