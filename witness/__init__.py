"""The competition's files: AIGER circuits, invariants, traces and witness circuits."""

from witness.circuit import Circuit
from witness.invariant import Invariant
from witness.reader import read_model
from witness.text import InputError
from witness.trace import Trace

__all__ = ["Circuit", "InputError", "Invariant", "Trace", "read_model"]
