"""Groups of options, and the parsing of their values."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from capdr._options import BACKENDS, Options
from capdr._read.design import Design
from capdr.cli._command_file import PLUS_OPTIONS, Arguments
from capdr.cli._common import PATH, usage_errors
from witness import InputError
from witness.text import printable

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
    click.option(
        "-f",
        "command_file",
        type=PATH,
        multiple=True,
        metavar="FILE",
        help="A list of sources and options.",
    ),
    click.option(
        "-F",
        "relative_file",
        type=PATH,
        multiple=True,
        metavar="FILE",
        help="The same, with paths from its own folder.",
    ),
    click.option(
        "-I",
        "--include",
        type=PATH,
        multiple=True,
        metavar="FOLDER",
        help="Repeatable. Also +incdir+FOLDER.",
    ),
    click.option(
        "-D",
        "--define",
        multiple=True,
        metavar="NAME[=TEXT]",
        help="Repeatable. Also +define+NAME[=TEXT].",
    ),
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


def split_paths(words: Sequence[str], settings: dict[str, Any]) -> tuple[Design | Path, list[Path]]:
    """The model and the certificates. Takes the options of a design out of the settings."""
    parameters, given = settings.pop("parameter"), _design_arguments(words, settings)
    paths = [Path(word) for word in words if not word.startswith(PLUS_OPTIONS)]
    count = next((n for n, path in enumerate(paths) if not _is_verilog(path)), len(paths))
    sources = [*given.sources, *paths[:count]]
    certificates = paths[count if sources else 1 :]
    inputs = [path for path in certificates if path.suffix in (*_VERILOG_SUFFIXES, ".f")]
    if len(certificates) > 2 or inputs or not (sources or paths):
        raise click.UsageError(
            "give one model or some .v and .sv files, then at most two certificates"
        )
    if not sources:
        if given != Arguments() or parameters:
            raise click.UsageError("--top, -I, -D and -P need .v or .sv files")
        return paths[0], certificates
    with usage_errors():
        design = Design(
            sources,
            top=given.top,
            include_folders=given.include_folders,
            defines=dict((t if "=" in t else f"{t}=1").split("=", 1) for t in given.defines),
            parameters=dict(text.partition("=")[::2] for text in parameters),
        )
    return design, certificates


def _design_arguments(words: Sequence[str], settings: dict[str, Any]) -> Arguments:
    """The command line comes after its files, and so overrides them."""
    given = Arguments()
    lists = [(path, Path()) for path in settings.pop("command_file")]
    lists += [(path, path.parent) for path in settings.pop("relative_file")]
    for path, base in lists:
        given.add_file(path, base)
    if lists and not given.sources and not any(_is_verilog(Path(word)) for word in words):
        raise InputError(f"{printable(str(lists[0][0]))}: it names no source file")
    for word in words:
        if word.startswith(PLUS_OPTIONS):
            given.add_plus_option(word, Path())
    given.include_folders += settings.pop("include")
    given.defines += settings.pop("define")
    given.top = settings.pop("top") or given.top
    return given
