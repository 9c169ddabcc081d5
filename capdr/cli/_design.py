"""The options that describe a Verilog design, and which words of a command are its sources."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from capdr._read.design import Design
from capdr.cli._command_file import PLUS_OPTIONS, Arguments
from capdr.cli._common import PATH, usage_errors
from capdr.cli._settings import option_group
from witness import InputError
from witness.text import printable

_VERILOG_SUFFIXES = (".v", ".sv", ".vh", ".svh")
_AIGER_STARTS = (b"aag ", b"aig ")


def _repeated(*names: str, metavar: str, help: str, **more: Any) -> Any:
    return click.option(*names, multiple=True, metavar=metavar, help=help, **more)


design_options = option_group(
    click.option("--top", metavar="NAME", help="The top module of a Verilog design."),
    _repeated(
        "-f", "command_file", type=PATH, metavar="FILE", help="A list of sources and options."
    ),
    _repeated(
        "-F",
        "relative_file",
        type=PATH,
        metavar="FILE",
        help="The same, with paths from its own folder.",
    ),
    _repeated(
        "-I", "--include", type=PATH, metavar="FOLDER", help="Repeatable. Also +incdir+FOLDER."
    ),
    _repeated(
        "-D", "--define", metavar="NAME[=TEXT]", help="Repeatable. Also +define+NAME[=TEXT]."
    ),
    _repeated("-U", "--undefine", metavar="NAME", help="Such as YOSYS or FORMAL. Repeatable."),
    _repeated("-P", "--parameter", metavar="NAME=VALUE", help="Of the top. Repeatable."),
    click.option("--reset", metavar="EXPRESSION", help="Holds first; assertions count after it."),
    click.option("--reset-cycles", type=int, metavar="N", help="How long it holds.  [default: 1]"),
    _repeated("--black-box", metavar="MODULE", help="Its outputs are free. Repeatable."),
    _repeated("--cut", metavar="SIGNAL", help="It is free, whatever drives it. Repeatable."),
    _repeated("--same-clock", metavar="A,B", help="These clocks are one. Repeatable."),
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
    cycles = settings.pop("reset_cycles")
    surroundings = {
        "reset": settings.pop("reset"),
        "black_boxes": settings.pop("black_box"),
        "cuts": settings.pop("cut"),
        "same_clocks": [[*map(str.strip, each.split(","))] for each in settings.pop("same_clock")],
    }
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
            raise click.UsageError("--top, -I, -D, -U and -P need .v or .sv files")
        if any(surroundings.values()) or cycles is not None:
            raise click.UsageError(
                "--reset, --black-box, --cut and --same-clock need .v or .sv files"
            )
        return paths[0], certificates
    with usage_errors():
        design = Design(
            sources,
            top=given.top,
            include_folders=given.include_folders,
            defines=dict((t if "=" in t else f"{t}=1").split("=", 1) for t in given.defines),
            parameters=dict(text.partition("=")[::2] for text in parameters),
            undefines=given.undefines,
            reset_cycles=1 if cycles is None else cycles,
            **surroundings,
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
    given.undefines += settings.pop("undefine")
    given.top = settings.pop("top") or given.top
    return given
