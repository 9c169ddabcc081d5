"""CAPDR: a hardware model checker whose every verdict comes with a checked certificate."""

from typing import TYPE_CHECKING

from capdr._options import Options
from capdr._read.design import Design
from capdr._read.selection import Property
from capdr._run.result import Result
from capdr._run.verify import verify
from capdr._system.output import OutputError
from capdr._version import __version__
from witness import Circuit, InputError, WordModel, read_any_model, read_model

if TYPE_CHECKING:
    from capdr._run.each_property import list_properties, verify_each
    from capdr._run.sby.job import list_tasks, run_job
    from capdr._run.sby.task import TaskResult

__all__ = [
    "Circuit",
    "Design",
    "InputError",
    "Options",
    "OutputError",
    "Property",
    "Result",
    "TaskResult",
    "WordModel",
    "__version__",
    "list_properties",
    "list_tasks",
    "read_any_model",
    "read_model",
    "run_job",
    "verify",
    "verify_each",
]


def __getattr__(name: str) -> object:
    """These names load on first use, so that a plain run does not wait for them."""
    if name in ("list_properties", "verify_each"):
        from capdr._run import each_property

        return getattr(each_property, name)
    if name in ("list_tasks", "run_job", "TaskResult"):
        from capdr._run.sby import job

        return getattr(job, name)
    raise AttributeError(f"module 'capdr' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
