"""CAPDR: a hardware model checker whose every verdict comes with a checked certificate."""

from capdr._options import Options
from capdr._result import Result
from capdr._verify import verify
from capdr._version import __version__
from witness import Circuit, InputError, read_model

__all__ = ["Circuit", "InputError", "Options", "Result", "__version__", "read_model", "verify"]
