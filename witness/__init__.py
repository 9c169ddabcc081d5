"""The competition's files: AIGER circuits, invariants, traces and witness circuits."""

from witness._circuit import Circuit
from witness._input import InputError
from witness._invariant import Invariant
from witness._reader import read_model
from witness._trace import Trace

__all__ = ["Circuit", "InputError", "Invariant", "Trace", "read_model"]
