"""Picks the command, and turns bad input into one line."""

import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

import click

from capdr._system.output import OutputError
from capdr.cli import _status
from capdr.cli._check import check
from capdr.cli._console import STANDARD_OUTPUT, discard_unwritten, say, show_warnings
from capdr.cli._job import job
from capdr.cli._minimize import minimize
from capdr.cli._replay import replay
from capdr.cli._sby import sby
from capdr.cli._solve import solve
from capdr.cli._typos import hint
from witness import InputError

_COMMANDS = {"check": check, "job": job, "minimize": minimize, "replay": replay, "sby": sby}


class _Completer(click.Command):
    """Lets a shell complete the options of whichever command the line names."""

    def make_context(
        self,
        info_name: str | None,
        args: list[str],
        parent: click.Context | None = None,
        **extra: Any,
    ) -> click.Context:
        named = _COMMANDS.get(args[0]) if args else None
        return (named or solve).make_context(info_name, args[bool(named) :], parent, **extra)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Runs the command line, by default the process's own, and exits.

    >>> main(["examples/mutex.aag"])
    Traceback (most recent call last):
    SystemExit: 20
    """
    words = list(sys.argv[1:] if arguments is None else arguments)
    gc.freeze()  # Spares the collector all that was imported, also at exit.
    show_warnings()
    # The competition's form has no command name, so this cannot be a click group.
    named = _COMMANDS.get(words[0]) if words else None
    try:
        if os.environ.get("_CAPDR_COMPLETE"):
            _Completer("capdr").main(words, "capdr")
        if named:
            named.main(words[1:], f"capdr {words[0]}")
        solve.main(words, "capdr")
    except (InputError, OutputError) as error:
        say(f"capdr: {error}{hint(str(error), words, _COMMANDS)}")
        sys.exit(_status.BAD_FILE)
    except OSError as error:  # From click, which prints help and the version itself.
        say(f"capdr: {OutputError(Path(error.filename or STANDARD_OUTPUT), error.strerror)}")
        sys.exit(_status.BAD_FILE)
    finally:
        discard_unwritten()


def sby_main() -> NoReturn:
    """`capdr sby`, as one word for SymbiYosys."""
    main(["sby", *sys.argv[1:]])
