"""Where constraints tie an input, such as a clock, to other logic, its readers read that logic."""

from capdr import _kernel
from capdr._reduce.proof import leaves
from capdr._reduce.renaming import Renamed
from capdr._reduce.step import Context, Step
from witness import Circuit


def define_inputs(circuit: Circuit, context: Context) -> Renamed | None:
    if circuit.justice or not circuit.constraints:
        return None
    defined = _kernel.define_inputs(circuit)
    if len(defined.constraints) == len(circuit.constraints):
        return None
    return Renamed(circuit, defined, leaves(circuit))


DEFINE_INPUTS = Step("define-inputs", define_inputs, routine=True)
