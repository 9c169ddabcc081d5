"""`capdr MODEL [CERT_SAT [CERT_UNSAT]]`, the competition's form."""

import json
import os
import signal
import sys
import time
from pathlib import Path
from typing import Any

import click

from capdr._options import BACKENDS, ENGINES, Options
from capdr._ranking.fixed import RANKERS
from capdr._result import Result, unknown
from capdr._supervisor import StoppedError
from capdr._verify import verify
from capdr._version import __version__
from capdr._worker import STOP_SIGNALS
from capdr.cli import _status
from capdr.cli._output import ensure_writable, write_all

PATH = click.Path(path_type=Path, readable=False)


@click.command(context_settings={"help_option_names": ["-h", "--help"]}, no_args_is_help=True)
@click.argument("model", type=PATH)
@click.argument("cert_sat", type=PATH, required=False)
@click.argument("cert_unsat", type=PATH, required=False)
@click.option("--jobs", type=int, metavar="N", help="Cores to use.  [default: all]")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Wall time, checking included.")
@click.option("--memory-limit", type=int, metavar="MB", help="For all processes together.")
@click.option("--seed", type=int, metavar="N", default=Options.seed, show_default=True)
@click.option("--engine", type=click.Choice(ENGINES), default=Options.engine, show_default=True)
@click.option(
    "--backend",
    type=click.Choice(BACKENDS),
    default=Options.backend,
    show_default=True,
    help="PDR's SAT solver.",
)
@click.option(
    "--ranker",
    type=click.Choice(list(RANKERS)),
    default=Options.ranker,
    show_default=True,
    help="What orders PDR's choices.",
)
@click.option("--invariant", type=PATH, metavar="FILE", help="Write a proof's CNF as DIMACS.")
@click.option("--stats", type=PATH, metavar="FILE", help="Write statistics as JSON.")
@click.version_option(__version__, message="capdr %(version)s")
def solve(
    model: Path,
    cert_sat: Path | None,
    cert_unsat: Path | None,
    invariant: Path | None,
    stats: Path | None,
    **settings: Any,
) -> None:
    """Check the safety of an AIGER MODEL, and print sat, unsat or unknown.

    A trace goes to CERT_SAT and a witness circuit to CERT_UNSAT; one path serves for both. A
    witness is ASCII if its path ends in .aag. The exit status is 10 for sat, 20 for unsat and 0 for
    unknown.

    To check a certificate, see: capdr check --help
    """
    cert_unsat = cert_unsat or cert_sat
    try:
        options = Options(
            ascii_witness=cert_unsat is not None and cert_unsat.suffix == ".aag",
            invariant=invariant is not None,
            **{name: value for name, value in settings.items() if value is not None},
        )
    except ValueError as error:
        raise click.UsageError(str(error)) from None
    for path in filter(None, (cert_sat, cert_unsat, invariant, stats)):
        ensure_writable(path, model)
    _refuse_shared_paths([cert_sat, stats], [cert_unsat, invariant, stats])

    result = _verify_until_signalled(model, options)
    contents = [
        (cert_sat if result.verdict == "sat" else cert_unsat, result.certificate),
        (invariant, result.invariant),
        (stats, f"{json.dumps(result.statistics, indent=2)}\n".encode()),
    ]
    write_all({path: content for path, content in contents if path and content})
    if result.reason:
        click.echo(f"capdr: {result.reason}", err=True)
    click.echo(result.verdict)
    sys.exit(_status.REJECTED if result.rejected else _status.VERDICTS[result.verdict])


def _refuse_shared_paths(*outcomes: list[Path | None]) -> None:
    for paths in outcomes:
        files = [os.path.realpath(path) for path in paths if path and not path.is_char_device()]
        if len(set(files)) < len(files):
            raise click.UsageError("the certificate, invariant and statistics need different paths")


def _verify_until_signalled(model: Path, options: Options) -> Result:
    """Postcondition: signals are blocked, so a result once reached is also written and printed."""

    def stop(number: int, _frame: object) -> None:
        if number not in signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS):
            raise StoppedError(f"stopped by {signal.Signals(number).name}")

    start = time.monotonic()
    try:
        for number in STOP_SIGNALS:
            signal.signal(number, stop)
        result = verify(model, options)
        signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    except StoppedError as error:
        return unknown(str(error), options, time.monotonic() - start)
    return result
