"""The verdict on standard output; warnings, notes and the progress line on standard error."""

import logging
import math
import os
import sys
from contextlib import suppress
from io import UnsupportedOperation
from pathlib import Path

import click

from capdr._system.output import reporting
from capdr._system.streams import await_room
from capdr._system.supervisor import LOGGER

STANDARD_OUTPUT = Path("standard output")
_ERASE_LINE = "\r\x1b[K"
_USUAL_COLUMNS = 80


class _Console(logging.Handler):
    """Warnings come from forked workers too, so each erases a live line without knowing of it."""

    live = False

    def emit(self, record: logging.LogRecord) -> None:
        text = record.getMessage()
        if record.name != LOGGER.name:
            say(f"capdr: warning: {text}")
        elif self.live:
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_COLUMNS
            _write(_ERASE_LINE + text[: columns - 1])
        else:
            say(f"capdr: {text}")


_CONSOLE = _Console()


def _write(text: str) -> None:
    with suppress(OSError):  # A closed standard error must not cost the verdict.
        print(text, end="", file=sys.stderr, flush=True)


def show_warnings() -> None:
    logging.getLogger("capdr").addHandler(_CONSOLE)


def show_progress(*, verbose: bool, quiet: bool) -> None:
    terminal = sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    _CONSOLE.live = terminal and not verbose and not quiet
    LOGGER.setLevel(logging.INFO if _CONSOLE.live or (verbose and not quiet) else logging.WARNING)


def end_progress() -> None:
    if _CONSOLE.live:
        _write(_ERASE_LINE)


def say(line: str) -> None:
    end_progress()
    _write(f"{line}\n")


def announce(*lines: str, deadline: float = math.inf) -> None:
    """Raises OutputError."""
    end_progress()
    with reporting(STANDARD_OUTPUT):
        for line in lines:
            with suppress(UnsupportedOperation, AttributeError):  # It is replaced, or closed.
                await_room(sys.stdout.fileno(), deadline)
            click.echo(line)


def discard_unwritten() -> None:
    """Or Python would try again at exit, complain, and change the exit status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
