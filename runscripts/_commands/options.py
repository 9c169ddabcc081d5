"""The options that several commands share, and the parsing of their values."""

import math
import re
import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click
import psutil

from capdr.internals import usable_cores
from runscripts._campaign.checker import find_checker, find_word_checker
from runscripts._campaign.tools import seeds_of
from runscripts._common.executor import Executor, map_locally, map_on_cluster
from runscripts._common.models import is_word_level
from runscripts._common.records import MEGABYTE, Conditions, Limits, Tool

_CHECK_TIME_FACTOR = 10
_Command = TypeVar("_Command", bound=Callable[..., Any])


class _Seconds(click.FloatRange):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        seconds = super().convert(value, param, ctx)
        if math.isnan(seconds):
            self.fail(f"{value} is not a number.", param, ctx)
        return seconds


PATH = click.Path(path_type=Path, readable=False)
SECONDS = _Seconds(0, 10**7, min_open=True)
_OPTIONS = (
    click.option(
        "--time-limit", type=SECONDS, default=3600, metavar="SECONDS", help="Wall time of a run."
    ),
    click.option(
        "--memory-limit",
        type=click.IntRange(1, 10**9),
        default=120_000,
        metavar="MB",
        help="Memory of a run, and of its check.",
    ),
    click.option(
        "--cores",
        type=click.IntRange(1),
        default=16,
        metavar="N",
        help="Cores of a run, and of its check.",
    ),
    click.option(
        "--check-time-limit",
        type=SECONDS,
        metavar="SECONDS",
        show_default=f"{_CHECK_TIME_FACTOR} times the time limit",
        help="Wall time of a check.",
    ),
    click.option(
        "--checker",
        metavar="WHERE",
        show_default="search PATH",
        help="Certifaiger's check script, a folder with its tools, or docker:IMAGE.",
    ),
    click.option("--no-cgroups", is_flag=True, help="Use rlimits even where runexec would work."),
)


def condition_options(command: _Command) -> _Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def executor_options(command: _Command) -> _Command:
    scheduler = click.option(
        "--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead."
    )
    parallel = click.option(
        "--parallel",
        type=click.IntRange(1),
        metavar="N",
        show_default="as many as the cores allow",
        help="Runs at once on this machine.",
    )
    return parallel(scheduler(command))


def choose_executor(parallel: int | None, scheduler: str | None, fitting_runs: int) -> Executor:
    if parallel and scheduler:
        raise click.UsageError("--parallel does not go with --scheduler: its workers decide")
    if scheduler:
        return partial(map_on_cluster, scheduler=scheduler)
    return partial(map_locally, processes=parallel or fitting_runs)


@dataclass(frozen=True)
class ConditionOptions:
    time_limit: float
    memory_limit: int
    cores: int
    check_time_limit: float | None
    checker: str | None
    no_cgroups: bool

    def resolve(self, tools: list[Tool], models: Iterable[Path]) -> Conditions:
        levels = {*map(is_word_level, models)} if any(t.certificates for t in tools) else set()
        check_seconds = self.check_time_limit or _CHECK_TIME_FACTOR * self.time_limit
        return Conditions(
            limits=Limits(self.time_limit, self.memory_limit, self.cores),
            check_limits=Limits(check_seconds, self.memory_limit, self.cores),
            cgroups=not self.no_cgroups,
            checker=find_checker(self.checker) if False in levels else None,
            word_checker=find_word_checker(self.checker) if True in levels else None,
        )

    def fitting_runs(self) -> int:
        return max(1, usable_cores() // self.cores)

    def note_shortage(self, runs: int) -> None:
        cores, memory = usable_cores(), psutil.virtual_memory().total // MEGABYTE
        if runs * self.cores > cores or runs * self.memory_limit > memory:
            click.echo(
                f"note: the limits promise {runs * self.cores} cores and "
                f"{runs * self.memory_limit} MB in all; this machine has {cores} and {memory} MB",
                err=True,
            )


def parse_tools(definitions: tuple[str, ...], uncertified: tuple[str, ...]) -> dict[str, list[str]]:
    commands: dict[str, list[str]] = {}
    for definition in definitions:
        name, _, command = definition.partition("=")
        try:
            words = shlex.split(command)
        except ValueError as error:
            raise click.UsageError(f"--tool {definition!r}: {error}") from error
        if not words or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.+-]{0,63}", name):
            raise click.UsageError(
                f"--tool {definition!r}: write NAME=COMMAND, with a name of letters, digits, _.+-"
            )
        if name in commands:
            raise click.UsageError(f"--tool {name} is defined twice")
        commands[name] = words
    if strangers := set(uncertified) - set(commands):
        raise click.UsageError(f"--no-certificate {min(strangers)!r}: no --tool has that name")
    return commands


def choose_seeds(seeds: tuple[int, ...], tools: list[Tool]) -> list[int]:
    if seeds and all(seeds_of(tool, [*seeds]) == [None] for tool in tools):
        raise click.UsageError("--seed has no effect: no command contains {seed}")
    return sorted(set(seeds)) or [0]
