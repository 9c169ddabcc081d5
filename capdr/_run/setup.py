"""What all workers of a race have in common."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from capdr._kernel import System
from capdr._options import Options
from capdr._ranking.choice import RankerChoice
from capdr._reduce.monitor import Monitor, build_monitor
from capdr._reduce.reduction import Reduction
from capdr._search.task import Task
from capdr._system.cgroups import usable_memory
from capdr._system.memory import MEGABYTE
from capdr._system.work import Charge
from witness import InputError, WordModel
from witness.models import Model
from witness.text import printable

# One worker may hold the unrollings of both BMC and k-induction, and PDR besides.
_MOST_BYTES = 4 * 10**9  # The competition has 7.5 GB for each core.
_SHARE_OF_MEMORY = 0.35
_MOST_UNROLLING_WORKERS = 4


@dataclass(frozen=True)
class Setup:
    reduction: Reduction
    options: Options
    ranker: RankerChoice

    @property
    def model(self) -> Model:
        return self.reduction.source

    def aside(self, engine: str = "portfolio", max_depth: int | None = None) -> "Setup":
        """For a small question beside the user's, which one core answers the same way each time."""
        options = Options(
            jobs=1,
            memory_limit=self.options.memory_limit,
            engine=engine,
            max_depth=max_depth,
            minimize="none",
        )
        return replace(self, options=options)

    def task(self, charge: Charge) -> Task:
        circuit, options = self.reduction.circuit, self.options
        memory = min(usable_memory(), (options.memory_limit or math.inf) * MEGABYTE)
        rivals = min(options.jobs, _MOST_UNROLLING_WORKERS)
        share = int(min(_MOST_BYTES, _SHARE_OF_MEMORY * memory / rivals))
        unread = self.reduction.model.input_count - circuit.input_count
        return Task(
            self.reduction,
            circuit,
            options,
            self.ranker.make,
            charge,
            lambda: self._system,
            lambda: self.monitor,
            share,
            unread_inputs=unread,
        )

    @cached_property
    def monitor(self) -> Monitor:
        return build_monitor(self.reduction.circuit, self.reduction.stabilisers)

    @cached_property
    def _system(self) -> System:
        return System(self.reduction.circuit)


def refuse_invariant(model: Model, options: Options) -> None:
    if options.invariant and model.justice:
        raise InputError(f"{printable(model.name)}: no invariant can prove a justice property")
    if options.invariant and isinstance(model, WordModel):
        raise InputError(f"{printable(model.name)}: an invariant over latches needs AIGER")
