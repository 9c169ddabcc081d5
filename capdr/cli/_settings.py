"""Groups of options, and the parsing of their values."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from capdr._options import BACKENDS, Options
from capdr.cli._common import PATH

_Command = TypeVar("_Command", bound=Callable[..., Any])


def option_group(*options: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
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


search_options = option_group(
    click.option("--jobs", type=int, metavar="N", help="Cores to use.  [default: all]"),
    click.option(
        "--time-limit", type=float, metavar="SECONDS", help="Wall time, checking included."
    ),
    click.option("--memory-limit", type=int, metavar="MB", help="For all processes together."),
    click.option(
        "--seed",
        type=int,
        metavar="N",
        default=Options.seed,
        show_default=True,
        help="Varies the search.",
    ),
    choice("backend", BACKENDS, "The engines' SAT solver."),
    click.option(
        "--ranker",
        metavar="NAME|FILE",
        default=Options.ranker,
        show_default=True,
        help="What orders PDR's choices: learned, baseline, random, shortest or a trained file.",
    ),
)
