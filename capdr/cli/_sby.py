"""`capdr sby`: the protocol of SymbiYosys's slots for rIC3 and suprove.

SymbiYosys merges both output streams, takes the first line that is 0, 1 or 2 as the verdict, and
misreads an earlier one that starts with 'u'. Ours start with 'capdr:'. Its releases differ in
what they call the bound.
"""

import logging
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from capdr._options import ENGINES, Options
from capdr.cli import _status
from capdr.cli._common import HELP, PATH, given, usage_errors
from capdr.cli._console import announce, say
from capdr.cli._settings import search_options
from capdr.cli._solve import verify_until_signalled

_LIVE = "+simple_liveness"
_JOB = Path("config.sby")
_WARNING_FILES = (Path("capdr-warnings.txt"), Path("/dev/tty"))


class _JobWarnings(logging.Handler):
    """SymbiYosys shows nothing that this slot prints, so warnings need another way to the user."""

    def emit(self, record: logging.LogRecord) -> None:
        for path in _WARNING_FILES:
            with suppress(OSError), path.open("a") as stream:
                print(f"capdr: warning: {record.getMessage()}", file=stream)


@click.command(context_settings=HELP)
@click.argument("paths", type=PATH, nargs=-1, required=True, metavar=f"[{_LIVE}] MODEL")
@click.option("-e", "--engine", type=click.Choice(ENGINES))
@click.option(
    "--end", "--bmc-max-k", "max_depth", type=int, metavar="N", help="The last step to check."
)
@click.option("--witness", is_flag=True, help="Print the trace after a 1.")
@click.option("-v", type=int, hidden=True, expose_value=False)
@search_options
def sby(paths: tuple[Path, ...], witness: bool, **settings: Any) -> None:
    """Stand in for rIC3, or for suprove in the mode live, as an engine of SymbiYosys.

    Prints 0 if the AIGER MODEL is safe, 1 if it is not, and 2 if that stays unknown.
    """
    *live, model = paths
    if live not in ([], [Path(_LIVE)]):
        raise click.UsageError(f"give one model, perhaps after {_LIVE}")
    with usage_errors():
        options = Options(**{"minimize": "none", **given(settings)})
    if _JOB.is_file():  # SymbiYosys runs its engines in the job's folder, as background jobs.
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)
        logging.getLogger("capdr").addHandler(_JobWarnings(logging.WARNING))
    result = verify_until_signalled(model, options, for_designer=True)
    if result.reason:
        say(f"capdr: {result.reason}")
    if result.verdict == "sat" and result.certificate and (witness or live):
        announce(result.certificate.decode().removesuffix("\n"))  # Its first line is the 1.
    elif result.verdict != "unknown":
        announce("1" if result.verdict == "sat" else "0")
    elif result.bounded or options.max_depth is None:
        announce("2")  # In bmc mode this means a pass, so a stopped run must not say it.
    status = 0 if live else _status.VERDICTS[result.verdict]  # suprove's slot takes no other.
    sys.exit(_status.REJECTED if result.rejected else status)
