"""What several commands share."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from capdr._system.supervisor import StoppedError
from capdr._system.worker import STOP_SIGNALS

PATH = click.Path(path_type=Path, readable=False)
HELP = {"help_option_names": ["-h", "--help"]}


@contextmanager
def usage_errors() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise click.UsageError(str(error)) from None


def given(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value is not None}


def refuse_shared_paths(*outcomes: list[Path | None]) -> None:
    """Each list has the files that one outcome writes."""
    for paths in outcomes:
        files = [os.path.realpath(path) for path in paths if path and not path.is_char_device()]
        if len(set(files)) < len(files):
            raise click.UsageError("the output files need different paths")


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """The first signal raises StoppedError.

    Postcondition: signals are blocked, so a result once reached is also written and printed.
    """

    def stop(number: int, _frame: object) -> None:
        if number not in signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS):
            raise StoppedError(f"stopped by {signal.Signals(number).name}")

    try:
        for number in STOP_SIGNALS:
            signal.signal(number, stop)
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
