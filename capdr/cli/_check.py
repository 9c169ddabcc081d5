"""`capdr check MODEL CERTIFICATE`."""

import gc
import sys
from pathlib import Path

import click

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
    gc.disable()  # A check makes millions of objects and no cycles.
    name = printable(str(certificate))
    try:
        circuit = read_model(model)
        warn_of_peculiarities(circuit)
        verdict = check_certificate(circuit, read_bytes(certificate), name)
    except RejectedError as rejection:
        click.echo(f"capdr: {name} is rejected: {rejection}", err=True)
        click.echo("unknown")
        sys.exit(_status.REJECTED)
    except MemoryError:
        raise InputError(f"{name}: out of memory while checking") from None
    click.echo(verdict)
    sys.exit(_status.ACCEPTED)
