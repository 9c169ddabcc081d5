"""Groups of options, and the parsing of their values."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from capdr._options import BACKENDS, Options
from capdr._read.design import Design
from capdr.cli._common import PATH, usage_errors

_VERILOG_SUFFIXES = (".v", ".sv", ".vh", ".svh")
_AIGER_STARTS = (b"aag ", b"aig ")

_Command = TypeVar("_Command", bound=Callable[..., Any])


def _group(*options: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    def decorate(command: _Command) -> _Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def choice(name: str, values: tuple[str, ...], description: str) -> Callable[[_Command], _Command]:
    default = getattr(Options, name)
    return click.option(
        f"--{name}", type=click.Choice(values), default=default, show_default=True, help=description
    )


def file_option(name: str, description: str) -> Callable[[_Command], _Command]:
    return click.option(name, type=PATH, metavar="FILE", help=description)


search_options = _group(
    click.option("--jobs", type=int, metavar="N", help="Cores to use.  [default: all]"),
    click.option(
        "--time-limit", type=float, metavar="SECONDS", help="Wall time, checking included."
    ),
    click.option("--memory-limit", type=int, metavar="MB", help="For all processes together."),
    click.option("--seed", type=int, metavar="N", default=Options.seed, show_default=True),
    choice("backend", BACKENDS, "The engines' SAT solver."),
    click.option(
        "--ranker",
        metavar="NAME|FILE",
        default=Options.ranker,
        show_default=True,
        help="What orders PDR's choices: learned, baseline, random, shortest or a trained file.",
    ),
)

design_options = _group(
    click.option("--top", metavar="NAME", help="The top module of a Verilog design."),
    click.option("-I", "--include", type=PATH, multiple=True, metavar="FOLDER", help="Repeatable."),
    click.option("-D", "--define", multiple=True, metavar="NAME[=TEXT]", help="Repeatable."),
    click.option(
        "-P", "--parameter", multiple=True, metavar="NAME=VALUE", help="Of the top. Repeatable."
    ),
)


def _is_verilog(path: Path) -> bool:
    if path.suffix not in _VERILOG_SUFFIXES:
        return False
    try:
        with path.open("rb") as stream:
            return not stream.read(4).startswith(_AIGER_STARTS)
    except OSError:
        return True


def split_paths(
    paths: tuple[Path, ...], settings: dict[str, Any]
) -> tuple[Design | Path, list[Path]]:
    """The model and the certificates. Takes the options of a design out of the settings."""
    top, folders, defines, parameters = map(settings.pop, ("top", "include", "define", "parameter"))
    count = next((n for n, path in enumerate(paths) if not _is_verilog(path)), len(paths))
    certificates = list(paths[count or 1 :])
    if len(certificates) > 2 or any(path.suffix in _VERILOG_SUFFIXES for path in certificates):
        raise click.UsageError(
            "give one model or some .v and .sv files, then at most two certificates"
        )
    if not count:
        if top or folders or defines or parameters:
            raise click.UsageError("--top, -I, -D and -P need .v or .sv files")
        return paths[0], certificates
    with usage_errors():
        design = Design(
            paths[:count],
            top=top,
            include_folders=folders,
            defines=dict((text if "=" in text else f"{text}=1").split("=", 1) for text in defines),
            parameters=dict(text.partition("=")[::2] for text in parameters),
        )
    return design, certificates
