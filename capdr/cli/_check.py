"""`capdr check MODEL CERTIFICATE`."""

import sys
from functools import partial
from pathlib import Path

import click

from capdr._options import Options
from capdr._supervisor import StoppedError, Supervisor
from capdr._verify import warn_of_peculiarities
from capdr.cli import _status
from capdr.cli._solve import PATH
from certifaiger_compat import RejectedError, check_certificate
from witness import InputError, read_model
from witness._input import printable, read_bytes


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("model", type=PATH)
@click.argument("certificate", type=PATH)
def check(model: Path, certificate: Path) -> None:
    """Check a CERTIFICATE for an AIGER MODEL: a witness circuit, a DIMACS invariant or a trace.

    Prints the verdict that it proves and exits with 0, or names the obligation that fails, shows
    the state that breaks it and exits with 3.
    """
    name = printable(str(certificate))
    try:
        with Supervisor(Options()) as supervisor:
            outcome = supervisor.call("the checker", partial(_judge, model, certificate, name))
    except StoppedError as error:
        raise InputError(f"{name}: {error}") from None
    if isinstance(outcome, RejectedError):
        click.echo(f"capdr: {name} is rejected: {outcome}", err=True)
        click.echo("unknown")
        sys.exit(_status.REJECTED)
    click.echo(outcome)


def _judge(model: Path, certificate: Path, name: str) -> str | RejectedError:
    circuit = read_model(model)
    warn_of_peculiarities(circuit)
    try:
        return check_certificate(circuit, read_bytes(certificate), name)
    except RejectedError as rejection:
        return rejection
