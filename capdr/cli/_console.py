"""Standard error: warnings, notes and the progress line."""

import logging
import os
import sys
from contextlib import suppress

from capdr._system.progress import LOGGER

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
