"""`capdr check MODEL CERTIFICATE`."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NoReturn, TypeVar

import click

from capdr._options import Options
from capdr._read.source import warn_of_peculiarities
from capdr._system.supervisor import StoppedError, Supervisor
from capdr.cli import _status
from capdr.cli._common import HELP, PATH
from capdr.cli._console import say
from certifaiger_compat import RejectedError, check_certificate
from witness import InputError, read_model
from witness.text import printable, read_bytes

T = TypeVar("T")


@click.command(context_settings=HELP)
@click.argument("model", type=PATH)
@click.argument("certificate", type=PATH)
def check(model: Path, certificate: Path) -> None:
    """Check a CERTIFICATE for an AIGER MODEL: a witness circuit, a DIMACS invariant or a trace.

    Prints the verdict that it proves and exits with 0, or names the obligation that fails, shows
    the state that breaks it and exits with 3.
    """
    outcome = supervised("the checker", certificate, partial(_judge, model, certificate))
    if isinstance(outcome, RejectedError):
        refuse(certificate, f"is rejected: {outcome}")
    click.echo(outcome)


def supervised(name: str, subject: Path, step: Callable[[], T]) -> T:
    """In a process of its own, so that Ctrl-C ends it even inside a SAT call."""
    try:
        with Supervisor(Options()) as supervisor:
            return supervisor.call(name, step)
    except StoppedError as error:
        raise InputError(f"{printable(str(subject))}: {error}") from None


def refuse(subject: Path, cause: str) -> NoReturn:
    say(f"capdr: {printable(str(subject))} {cause}")
    click.echo("unknown")
    sys.exit(_status.REJECTED)


def _judge(model: Path, certificate: Path) -> str | RejectedError:
    circuit = read_model(model)
    warn_of_peculiarities(circuit)
    try:
        return check_certificate(circuit, read_bytes(certificate), printable(str(certificate)))
    except RejectedError as rejection:
        return rejection
