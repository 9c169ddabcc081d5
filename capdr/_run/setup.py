"""What all workers of a race have in common."""

from dataclasses import dataclass

from capdr._options import Options
from capdr._ranking.choice import RankerChoice
from capdr._reduce.reduction import Reduction
from capdr._search.task import Task
from capdr._system.work import Charge
from witness import Circuit


@dataclass(frozen=True)
class Setup:
    reduction: Reduction
    options: Options
    ranker: RankerChoice

    @property
    def model(self) -> Circuit:
        return self.reduction.model

    def task(self, charge: Charge) -> Task:
        circuit = self.reduction.circuit
        unread = self.model.input_count - circuit.input_count
        return Task(circuit, self.options, self.ranker.make, charge, unread_inputs=unread)
