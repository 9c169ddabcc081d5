"""Picks the command, and turns bad input into one line."""

import gc
import logging
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from capdr.cli import _status
from capdr.cli._check import check
from capdr.cli._output import OutputError
from capdr.cli._solve import solve
from witness import InputError


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Runs the command line, by default the process's own, and exits."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    gc.freeze()  # Spares the collector all that was imported, also at exit.
    logging.basicConfig(format="capdr: warning: %(message)s")
    # The competition's form has no command name, so this cannot be a click group.
    command, name = (check, f"capdr {words.pop(0)}") if words[:1] == ["check"] else (solve, "capdr")
    try:
        command.main(words, name)
    except (InputError, OutputError) as error:
        click.echo(f"capdr: {error}", err=True)
        sys.exit(_status.BAD_FILE)
