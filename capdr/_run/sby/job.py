"""Goes through the tasks of a job."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar
from urllib.parse import quote

from capdr._options import Options
from capdr._read.sby.task import task_names, tasks_to_run
from capdr._run.junit import Case, Trouble, format_junit
from capdr._run.result import Result
from capdr._run.results_folder import ResultsFolder
from capdr._run.sby.task import TaskResult, TaskRun
from capdr._system.output import ensure_writable, write_all
from capdr._system.signals import StoppedError
from capdr._system.supervisor import Supervisor

T = TypeVar("T")


def list_tasks(job: str | os.PathLike[str]) -> list[str]:
    """The names of a SymbiYosys job's tasks. This runs the job's Python code. Raises InputError.

    >>> list_tasks("examples/handshake.sby")
    ['safe', 'impatient', 'served', 'twice']
    """
    return _read(partial(task_names, Path(job)), Options())


def run_job(
    job: str | os.PathLike[str],
    tasks: Sequence[str] = (),
    options: Options | None = None,
    *,
    folder: str | os.PathLike[str] | None = None,
    junit: str | os.PathLike[str] | None = None,
    each_property: bool = False,
    on_task: Callable[[TaskResult], None] | None = None,
    on_property: Callable[[Result], None] | None = None,
) -> list[TaskResult]:
    """Runs the tasks of a SymbiYosys job one after another, or without any its default tasks.

    The limits of the options hold for each task. Certificates and waveforms go to a subfolder of
    `folder` for each task, and a report to `junit`. With `each_property`, every assertion gets a
    result of its own, as covers always do. The callbacks get each result as soon as it is there.

    A fault of one task is its status ERROR. Raises InputError if the job cannot be read or lacks a
    task, OutputError for a path that cannot be written, and TimeoutError if a limit strikes before
    the tasks are known.

    >>> [each.status for each in run_job("examples/handshake.sby", ["safe", "impatient"])]
    ['PASS', 'FAIL']
    """
    path, options = Path(job), options or Options()
    if isinstance(tasks, str) or options.max_depth is not None or options.replay_log is not None:
        raise ValueError("a job takes a list of tasks, and neither max_depth nor replay_log")
    names = _read(partial(tasks_to_run, path, tasks), options)
    if junit is not None:
        ensure_writable(Path(junit), path)
    folders = [None if folder is None else _subfolder(Path(folder), name) for name in names]
    results: list[TaskResult] = []
    for name, subfolder in zip(names, folders, strict=True):
        results.append(TaskRun(path, name, options, subfolder, each_property, on_property).run())
        if on_task:
            on_task(results[-1])
    if junit is not None:
        write_all({Path(junit): format_junit({path.stem: [*map(_case, results)]})})
    return results


def _read(function: Callable[[], T], options: Options) -> T:
    try:
        with Supervisor(options.time_limit, options.memory_limit) as supervisor:
            return supervisor.call("reading", function)
    except StoppedError as error:
        raise TimeoutError(str(error)) from None


def _subfolder(folder: Path, task: str | None) -> ResultsFolder:
    """A task's name may have any character, and must not lead out of the folder."""
    return ResultsFolder(folder / quote(task or "", safe="").replace(".", "%2E"))


def _case(result: TaskResult) -> Case:
    trouble: Trouble = "error" if result.status == "ERROR" else "failure"
    message = f"{result.status}: {result.reason}"
    return Case(result.task, result.seconds, None if result.is_expected else trouble, message)
