"""The competition's files: AIGER and BTOR2 models, invariants, traces and witness circuits."""

from witness.circuit import Circuit
from witness.invariant import Invariant
from witness.models import read_any_model
from witness.reader import read_model
from witness.text import InputError
from witness.trace import Trace
from witness.words.model import WordModel

__all__ = [
    "Circuit",
    "InputError",
    "Invariant",
    "Trace",
    "WordModel",
    "read_any_model",
    "read_model",
]
