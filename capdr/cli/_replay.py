"""`capdr replay MODEL LOG [CERTIFICATE]`."""

from functools import partial
from pathlib import Path

import click

from capdr._certify.certificate import objection
from capdr._system.output import ensure_writable, write_all
from capdr.cli._check import refuse, supervised
from capdr.cli._common import HELP, PATH, certificate_file
from capdr.cli._console import announce, say
from witness import read_any_model


@click.command(context_settings=HELP)
@click.argument("model", type=PATH)
@click.argument("log", type=PATH)
@click.argument("certificate", type=PATH, required=False)
def replay(model: Path, log: Path, certificate: Path | None) -> None:
    """Repeat the run that --replay-log recorded in LOG, and write its CERTIFICATE again.

    Prints the verdict and exits with 0, or names the first divergence and exits with 3. A truncated
    log is replayed up to its end, and gives unknown.
    """
    from capdr._run.replay.replayer import replay as run_replay

    if certificate:
        ensure_writable(certificate, model, log)
    circuit = read_any_model(model)
    outcome = supervised("the replay", log, partial(run_replay, circuit, log))
    if outcome.diverged:
        refuse(log, outcome.note)
    if reproduced := outcome.certificate:
        if refusal := supervised("the checker", log, partial(objection, circuit, reproduced)):
            refuse(log, f"leads to a certificate that is rejected: {refusal}")
        if certificate:
            content = certificate_file(certificate, reproduced.verdict, reproduced.data)
            write_all({certificate: content})
    say(f"capdr: {outcome.note}")
    announce(reproduced.verdict if reproduced else "unknown")
