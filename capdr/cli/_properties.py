"""The options that choose properties, list them, or have each decided on its own."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from capdr._options import Options
from capdr._read.design import Design
from capdr.cli import _status
from capdr.cli._common import PATH

_Command = TypeVar("_Command", bound=Callable[..., Any])

junit_option = click.option("--junit", type=PATH, metavar="FILE", help="Write a JUnit XML report.")


def selection_options(command: _Command) -> _Command:
    for *names, description in (
        ("--assume", "Make the matching assertions assumptions."),
        ("--skip", "Leave out the matching properties."),
        ("--property", "properties", "Check only the matching properties. All three may repeat."),
    ):
        command = click.option(*names, multiple=True, metavar="PATTERN", help=description)(command)
    return command


def property_options(command: _Command) -> _Command:
    each = click.option(
        "--each-property",
        type=PATH,
        metavar="FOLDER",
        help="Decide and certify each one on its own.",
    )
    listing = click.option(
        "--list-properties", is_flag=True, help="Print the properties, and check none."
    )
    return selection_options(each(listing(junit_option(command))))


class PropertyRequest:
    """It is true if the user wants something else than one verdict for all properties."""

    def __init__(self, settings: dict[str, Any]) -> None:
        """Takes its options out of the settings, but for the patterns, which are `Options`."""
        self._folder: Path | None = settings.pop("each_property")
        self._lists: bool = settings.pop("list_properties")
        self._junit: Path | None = settings.pop("junit")

    def __bool__(self) -> bool:
        return bool(self._folder or self._lists or self._junit)

    def serve(
        self, model: Design | Path, options: Options, *, has_outputs: bool
    ) -> tuple[str, bool]:
        """The verdict, and whether a rejection left it unknown. A listing exits instead."""
        from capdr.cli._each import (
            print_properties,
            solve_each,
        )  # A plain run does not wait for it.

        if self._lists:
            if has_outputs or self._junit:
                raise click.UsageError("--list-properties solves nothing, so there is no result")
            sys.exit(0 if print_properties(model, options, self._folder) else _status.BAD_FILE)
        if has_outputs:
            if not self._folder:
                raise click.UsageError("--junit decides each property; --each-property keeps files")
            raise click.UsageError("--each-property writes all its files into its folder")
        return solve_each(model, options, self._folder, self._junit)
