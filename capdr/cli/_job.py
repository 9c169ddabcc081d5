"""`capdr job FILE.sby [TASK...]`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from capdr._options import MINIMIZERS, Options
from capdr._system.output import OutputError, reporting
from capdr._system.signals import StoppedError, stopping_on_signals
from capdr.cli import _status
from capdr.cli._common import HELP, PATH, given, usage_errors
from capdr.cli._console import announce, say, show_progress
from capdr.cli._help import GroupedCommand
from capdr.cli._properties import junit_option, selection_options
from capdr.cli._settings import search_options
from witness.text import printable

if TYPE_CHECKING:
    from capdr._run.sby.task import TaskResult


@click.command(cls=GroupedCommand, context_settings=HELP, no_args_is_help=True)
@click.argument("file", type=PATH, metavar="FILE.sby")
@click.argument("tasks", nargs=-1, metavar="[TASK...]")
@click.option("--list-tasks", "lists", is_flag=True, help="Print the job's tasks, and run none.")
@selection_options
@click.option("--each-property", is_flag=True, help="Decide each assertion on its own.")
@search_options
@click.option(
    "--minimize",
    type=click.Choice(MINIMIZERS),
    default="none",
    show_default=True,
    help="How a proof is shrunk.",
)
@click.option(
    "-d",
    "--folder",
    type=PATH,
    metavar="FOLDER",
    help="For certificates and waveforms.  [default: FILE.capdr in the working directory]",
)
@junit_option
@click.option("-v", "--verbose", is_flag=True, help="Log progress, even without a terminal.")
@click.option("-q", "--quiet", is_flag=True, help="Show no progress.")
def job(
    file: Path,
    tasks: tuple[str, ...],
    lists: bool,
    each_property: bool,
    folder: Path | None,
    junit: Path | None,
    **settings: Any,
) -> None:
    """Run tasks of a SymbiYosys job, without Yosys: the named ones, or else the job's default.

    Prints a line for each that ends in PASS, FAIL, UNKNOWN or ERROR. The limits hold for each task.
    The exit status is 0 if all end as the job expects, 1 after an error, and otherwise 4.
    """
    from capdr._run.sby.job import list_tasks, run_job  # A plain run does not wait for these.
    from capdr.cli._each import report_property

    show_progress(verbose=settings.pop("verbose"), quiet=settings.pop("quiet"))
    with usage_errors():
        options = Options(**given(settings))
    try:
        with stopping_on_signals():
            if lists:
                announce(*map(printable, list_tasks(file)))
                return
            results = run_job(
                file,
                tasks,
                options,
                folder=folder or _default_folder(file),
                junit=junit,
                each_property=each_property,
                on_task=_report,
                on_property=report_property,
            )
    except (StoppedError, TimeoutError) as error:
        say(f"capdr: {error}")
        sys.exit(_status.UNEXPECTED)
    if surprises := {result.status for result in results if not result.is_expected}:
        sys.exit(_status.BAD_FILE if "ERROR" in surprises else _status.UNEXPECTED)


def _default_folder(file: Path) -> Path | None:
    """Nobody asked for it, so it must not cost the verdict."""
    folder = Path(f"{file.stem}.capdr")
    try:
        with reporting(folder):
            if file.exists():
                folder.mkdir(exist_ok=True)
    except OutputError as error:
        say(f"capdr: warning: {error}; no certificate is kept")
        return None
    return folder


def _report(result: "TaskResult") -> None:
    name, expected = printable(result.task), " or ".join(result.expected)
    remark = "" if result.expected == ("pass",) else f" (the job expects {expected})"
    say(f"capdr: {name}: {printable(result.reason)}{remark}")
    announce(f"{name}: {result.status}")
