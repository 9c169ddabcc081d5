"""Goes on merging equal latches and gates, with a budget that grows with the run.

The first reduction must be short, as every job waits for it. This one runs beside the jobs that are
already searching, and may assume the facts that they have found.
"""

from dataclasses import replace

from capdr import _kernel
from capdr._reduce.bits.reduction import cut, merge_latches, substitute
from capdr._reduce.renaming import Renamed
from capdr._reduce.step import Context, Step
from capdr._tuning import steps as tuned
from witness import Circuit
from witness.builder import Builder


def sweep(circuit: Circuit, context: Context) -> Renamed | None:
    half, charge = context.budget // 2, context.charge
    swept = Renamed(circuit, *cut(circuit))
    builder = Builder(cone := swept.problem)
    constraints = [*cone.constraints, *map(builder.any_of, swept.lowered(context.facts))]
    assuming = replace(builder.finish(), constraints=constraints)
    leaders = _kernel.equivalent_latches(assuming, half, charge)
    swept = merge_latches(swept, leaders[: cone.variable_count])
    swept = substitute(swept, _kernel.equivalent_gates(swept.problem, half, charge))
    is_smaller = (
        swept.problem.variable_count <= tuned.SIGNALS_AFTER_SWEEPING * circuit.variable_count
    )
    return swept if is_smaller else None


SWEEP = Step("sweep", sweep, first_budget=tuned.FIRST_SWEEPING_BUDGET)
