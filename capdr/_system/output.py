"""Output files appear whole or not at all."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from witness.text import printable


class OutputError(Exception):
    """A path cannot be written. The message is one line."""

    def __init__(self, path: Path, cause: str | None) -> None:
        super().__init__(f"{printable(str(path))}: cannot write: {cause}")


def ensure_writable(path: Path, *inputs: Path) -> None:
    with reporting(path):
        if path.is_dir():
            raise OutputError(path, "it is a directory")
        if path.exists() and not os.access(path, os.W_OK):
            raise OutputError(path, "Permission denied")
        if _is_stream(path):
            return
        for source in inputs:
            with suppress(OSError):  # A missing input is the reader's to report.
                if path.samefile(source):
                    raise OutputError(path, "it is an input of this run")
        draft = _draft_beside(path)
        draft.touch(exist_ok=False)
        draft.unlink()


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Renames only once every file is on disk, so that a full disk changes nothing."""
    drafts = {path: _draft_beside(path) for path in contents if not _is_stream(path)}
    try:
        for path, content in contents.items():
            with reporting(path), _open(drafts.get(path, path)) as stream:
                stream.write(content)
        for path, draft in drafts.items():
            with reporting(path):
                draft.replace(os.path.realpath(path))
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _open(path: Path) -> BinaryIO:
    """Opening /dev/stdout anew would lose its position, and the verdict would overwrite it."""
    return os.fdopen(os.dup(1), "wb") if str(path) == "/dev/stdout" else path.open("ab")


def _is_stream(path: Path) -> bool:
    """A device, a pipe or the file behind /dev/stdout is written to and never replaced."""
    return path.exists() and (not path.is_file() or str(path.parent) in ("/dev", "/dev/fd"))


def _draft_beside(path: Path) -> Path:
    return Path(os.path.realpath(path)).with_name(f".capdr-{os.urandom(8).hex()}")


@contextmanager
def reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(path, error.strerror) from None
