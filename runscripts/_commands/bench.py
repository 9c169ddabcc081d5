"""The commands of `capdr-bench`."""

import sys
from pathlib import Path
from typing import Any

import click

from runscripts._campaign.complete import RLIMITS_NOTE, complete, used_rlimits
from runscripts._campaign.job import Job, run_job
from runscripts._campaign.properties import PropertyFolder
from runscripts._campaign.store import open_campaign, read_campaign
from runscripts._campaign.tools import define_tool, seeds_of
from runscripts._campaign.verdicts import weigh
from runscripts._commands.options import (
    PATH,
    ConditionOptions,
    choose_executor,
    choose_seeds,
    condition_options,
    executor_options,
    parse_tools,
)
from runscripts._commands.research import experiments, train
from runscripts._common.errors import BenchError
from runscripts._common.files import sha256, write_whole
from runscripts._common.models import read_models
from runscripts._common.records import FORMAT, MEGABYTE, Manifest, Model, Outcome, Record, encode
from runscripts._report import summary, write_report
from witness.text import printable

_FLAGGED = 3


@click.group(context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
def bench() -> None:
    """Run model checkers as HWMCC does, and have the reference tools check their certificates."""


bench.add_command(train)
bench.add_command(experiments)


@bench.command(short_help="Run one tool on one model.")
@click.argument("model", type=PATH)
@click.argument("command", nargs=-1, required=True, metavar="-- COMMAND...")
@click.option("--out", type=PATH, help="An empty folder for the record, log and certificate.")
@click.option("--no-certificate", is_flag=True, help="The tool writes no certificates.")
@condition_options
def run(
    model: Path, command: tuple[str, ...], out: Path | None, no_certificate: bool, **shared: Any
) -> None:
    """Run COMMAND MODEL CERT_SAT CERT_UNSAT, check the certificate, and print the outcome.

    COMMAND may begin with docker:IMAGE. In it, {stats} names a JSON file to keep in the record.
    """
    options = ConditionOptions(**shared)
    identity = Model(model.name, "unknown", sha256(model))
    tool = define_tool(Path(command[0]).name, [*command], not no_certificate)
    conditions = options.resolve([tool], [model])
    if out:
        out.mkdir(parents=True, exist_ok=True)
        if any(out.iterdir()):
            raise BenchError(f"{out}: holds files already; choose an empty folder")
    options.note_shortage(1)
    [seed] = seeds_of(tool, [0])
    result = run_job(Job(tool, seed, identity, model, conditions, "run.log", out is not None))
    if out:
        result.save_files(out)
        write_whole(out / "record.json", encode(result.record, indent=1))
    if used_rlimits(result.record):
        click.echo(RLIMITS_NOTE, err=True)
    click.echo(_describe(result.record), err=True)
    click.echo(result.record.outcome)
    sys.exit(_FLAGGED if result.record.outcome is Outcome.REJECTED else 0)


def _describe(record: Record) -> str:
    parts = [f"{record.answer or 'no answer'} after {record.run.seconds:.2f} s"]
    if record.run.peak_bytes:
        parts.append(f"peak {record.run.peak_bytes / MEGABYTE:.0f} MB")
    parts.append(f"under {record.run.limiter}")
    if record.check:
        parts.append(f"checked for {record.check.seconds:.2f} s")
    return printable(", ".join(parts) + (f"; {record.detail}" if record.detail else ""))


@bench.command(short_help="Run many tools on many models.")
@click.argument("models", type=PATH)
@click.option("--out", type=PATH, required=True, help="The campaign's folder.")
@click.option(
    "--tool",
    "definitions",
    multiple=True,
    required=True,
    metavar="NAME=COMMAND",
    help="A tool, or one configuration of it. Repeatable.",
)
@click.option(
    "--no-certificate",
    "uncertified",
    multiple=True,
    metavar="NAME",
    help="This tool writes no certificates. Repeatable.",
)
@click.option(
    "--seed", "seeds", type=int, multiple=True, metavar="N", help="A value for {seed}. Repeatable."
)
@executor_options
@condition_options
def campaign(
    models: Path,
    out: Path,
    definitions: tuple[str, ...],
    uncertified: tuple[str, ...],
    seeds: tuple[int, ...],
    parallel: int | None,
    scheduler: str | None,
    **shared: Any,
) -> None:
    """Run every tool on MODELS: a folder, a CSV file (file, expected) or a plain list.

    In a folder that capdr --each-property has written, the models are the open properties.

    A COMMAND may begin with docker:IMAGE, and may contain {seed} and {stats}. To resume a
    campaign, give the same command again.
    """
    options = ConditionOptions(**shared)
    executor = choose_executor(parallel, scheduler, options.fitting_runs())
    commands = parse_tools(definitions, uncertified)
    design = PropertyFolder(models) if PropertyFolder.is_at(models) else None
    paths = design.models() if design else read_models(models)
    tools = [define_tool(name, words, name not in uncertified) for name, words in commands.items()]
    chosen_seeds = choose_seeds(seeds, tools)
    manifest = Manifest(
        FORMAT, options.resolve(tools, paths.values()), tools, chosen_seeds, [*paths]
    )
    with open_campaign(out, manifest) as stored:
        if not scheduler:
            options.note_shortage(parallel or options.fitting_runs())
        complete(stored, paths, executor, keep_certificates=design is not None)
    verdicts = weigh(stored)
    for line in design.lines(stored, verdicts) if design else ():
        click.echo(line)
    click.echo(summary(stored, verdicts))
    sys.exit(_FLAGGED if verdicts.flags else 0)


@bench.command(short_help="Turn a campaign into a table, a CSV file and a web page.")
@click.argument("folder", type=PATH)
@click.option("--out", type=PATH, show_default="FOLDER", help="Where to write the files.")
def report(folder: Path, out: Path | None) -> None:
    """Print the table of the campaign in FOLDER, and write table.csv, runs.csv and report.html."""
    stored = read_campaign(folder)
    verdicts = weigh(stored)
    write_report(stored, verdicts, out or folder)
    click.echo(summary(stored, verdicts))
