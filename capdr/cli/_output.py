"""Output files appear whole or not at all."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from witness._input import printable


class OutputError(Exception):
    """A path cannot be written. The message is one line."""

    def __init__(self, path: Path, cause: str | None) -> None:
        super().__init__(f"{printable(str(path))}: cannot write: {cause}")


def ensure_writable(path: Path, model: Path) -> None:
    with _reporting(path):
        if path.is_dir():
            raise OutputError(path, "it is a directory")
        if path.exists() and not os.access(path, os.W_OK):
            raise OutputError(path, "Permission denied")
        if _is_stream(path):
            return
        with suppress(OSError):  # A missing model is the reader's to report.
            if path.samefile(model):
                raise OutputError(path, "it is the model")
        draft = _draft_beside(path)
        draft.touch(exist_ok=False)
        draft.unlink()


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Renames only once every file is on disk, so that a full disk changes nothing."""
    drafts = {path: _draft_beside(path) for path in contents if not _is_stream(path)}
    try:
        for path, content in contents.items():
            with _reporting(path):
                drafts.get(path, path).write_bytes(content)
        for path, draft in drafts.items():
            with _reporting(path):
                draft.replace(os.path.realpath(path))
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _is_stream(path: Path) -> bool:
    """A device or pipe, such as /dev/null, is written to and never replaced."""
    return path.exists() and not path.is_file()


def _draft_beside(path: Path) -> Path:
    return Path(os.path.realpath(path)).with_name(f".capdr-{os.urandom(8).hex()}")


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(path, error.strerror) from None
