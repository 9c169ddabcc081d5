"""`capdr check MODEL CERTIFICATE`."""

import logging
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NoReturn, TypeVar

import click

from capdr._read.source import warn_of_peculiarities
from capdr._system.signals import StoppedError
from capdr._system.supervisor import Supervisor
from capdr.cli import _status
from capdr.cli._common import HELP, PATH
from capdr.cli._console import announce, say
from certifaiger_compat import RejectedError, check_certificate
from witness import InputError, WordModel, read_any_model
from witness.reader import MISNAMED
from witness.text import compression_by_name, printable, read_compressed

_log = logging.getLogger(__name__)

T = TypeVar("T")


@click.command(context_settings=HELP)
@click.argument("model", type=PATH)
@click.argument("certificate", type=PATH)
@click.option(
    "--strict",
    is_flag=True,
    help="Reject a witness whose mapping could rule out behaviours of the model. Certifaiger "
    "takes such a mapping on trust.",
)
def check(model: Path, certificate: Path, strict: bool) -> None:
    """Check a CERTIFICATE for an AIGER or BTOR2 MODEL: a witness, a DIMACS invariant or a trace.

    Prints the verdict that it proves and exits with 0, or names the obligation that fails, shows
    the state that breaks it and exits with 3.
    """
    outcome = supervised("the checker", certificate, partial(_judge, model, certificate, strict))
    if isinstance(outcome, RejectedError):
        refuse(certificate, f"is rejected: {outcome}")
    announce(outcome)


def supervised(name: str, subject: Path, step: Callable[[], T]) -> T:
    """In a process of its own, so that Ctrl-C ends it even inside a SAT call."""
    try:
        with Supervisor() as supervisor:
            return supervisor.call(name, step)
    except StoppedError as error:
        raise InputError(f"{printable(str(subject))}: {error}") from None


def refuse(subject: Path, cause: str) -> NoReturn:
    say(f"capdr: {printable(str(subject))} {cause}")
    announce("unknown")
    sys.exit(_status.REJECTED)


def _judge(model: Path, certificate: Path, strict: bool) -> str | RejectedError:
    circuit = read_any_model(model)
    warn_of_peculiarities(circuit)
    (data, compression), name = read_compressed(certificate), printable(str(certificate))
    try:
        verdict = check_certificate(circuit, data, name, strict=strict)
    except RejectedError as rejection:
        return rejection
    if isinstance(circuit, WordModel):
        if compression:
            _log.warning("%s is right, but BTOR2's tools cannot read it: it is compressed", name)
    elif verdict == "sat" and compression:
        _log.warning("%s is right, but aigsim cannot read it: it is compressed", name)
    elif data.startswith(b"a") and compression != compression_by_name(certificate):
        _log.warning("%s is right, but Certifaiger cannot read it: %s", name, MISNAMED)
    return verdict
