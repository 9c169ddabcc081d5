"""CAPDR: a hardware model checker whose every verdict comes with a checked certificate."""

from capdr._options import Options
from capdr._read.design import Design
from capdr._run.each_property import verify_each
from capdr._run.result import Result
from capdr._run.verify import verify
from capdr._system.output import OutputError
from capdr._version import __version__
from witness import Circuit, InputError, WordModel, read_any_model, read_model

__all__ = [
    "Circuit",
    "Design",
    "InputError",
    "Options",
    "OutputError",
    "Result",
    "WordModel",
    "__version__",
    "read_any_model",
    "read_model",
    "verify",
    "verify_each",
]
