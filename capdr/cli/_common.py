"""What several commands share."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from witness.text import compress, compression_by_name

PATH = click.Path(path_type=Path, readable=False)
HELP = {"help_option_names": ["-h", "--help"]}


@contextmanager
def usage_errors() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise click.UsageError(str(error)) from None


def given(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value is not None}


def refuse_shared_paths(*outcomes: list[Path | None]) -> None:
    """Each list has the files that one outcome writes."""
    for paths in outcomes:
        files = [os.path.realpath(path) for path in paths if path and not path.is_char_device()]
        if len(set(files)) < len(files):
            raise click.UsageError("the output files need different paths")


def wants_ascii(path: Path | None) -> bool:
    return path is not None and path.name.removesuffix(compression_by_name(path)).endswith(".aag")


def certificate_file(path: Path, verdict: str, data: bytes) -> bytes:
    """Certifaiger decompresses a witness by its suffix. aigsim never decompresses a trace."""
    return compress(data, path) if verdict == "unsat" else data
