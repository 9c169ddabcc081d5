"""Output files appear whole or not at all."""

import errno
import math
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from capdr._system.signals import uninterrupted
from capdr._system.streams import is_stream, own_descriptor, write_stream
from witness.text import printable

# A file may be writable although its folder is not, or although it is a mount point.
_IRREPLACEABLE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.EXDEV)


class OutputError(Exception):
    """A path cannot be written. The message is one line."""

    def __init__(self, path: Path, cause: str | None) -> None:
        super().__init__(f"{printable(str(path))}: cannot write: {cause}")


class UnreadError(OutputError):
    """A limit or a signal has ended the wait for a pipe's reader."""


def ensure_writable(path: Path, *inputs: Path) -> None:
    with reporting(path):
        if path.is_dir():
            raise OutputError(path, "it is a directory")
        for source in inputs:
            with suppress(OSError):  # A missing input is the reader's to report.
                if path.is_file() and path.samefile(source):
                    raise OutputError(path, "it is an input of this run")
        if is_stream(path):
            if own_descriptor(path) is None and not os.access(path, os.W_OK):
                raise OutputError(path, "Permission denied")
            return
        if path.exists():
            os.close(os.open(path, os.O_WRONLY))
        else:
            draft = _draft_beside(path)
            draft.touch(exist_ok=False)
            draft.unlink()


def write_all(contents: Mapping[Path, bytes], deadline: float = math.inf) -> None:
    """Renames only once every file is on disk, so that a full disk changes nothing.

    The deadline, on the monotonic clock, bounds the wait for the readers of pipes.
    """
    drafts = {path: _draft_beside(path) for path in contents if not is_stream(path)}
    with uninterrupted():
        try:
            for path, draft in drafts.items():
                with reporting(path), _unless_irreplaceable(path):
                    draft.write_bytes(contents[path])
            for path in (path for path in contents if path not in drafts):
                with reporting(path):
                    write_stream(path, contents[path], deadline)
            for path, draft in drafts.items():
                with reporting(path):
                    _install(draft, path, contents[path])
        finally:
            for draft in drafts.values():
                with suppress(OSError):
                    draft.unlink()


def _install(draft: Path, path: Path, content: bytes) -> None:
    with _unless_irreplaceable(path):
        if draft.exists():
            draft.replace(os.path.realpath(path))
            return
    with os.fdopen(os.open(path, os.O_WRONLY), "wb") as stream:
        earlier_size = os.fstat(stream.fileno()).st_size
        try:  # Taking the room first spares the earlier content if the disk is full.
            if len(content) > earlier_size:
                os.posix_fallocate(stream.fileno(), earlier_size, len(content) - earlier_size)
        except OSError:
            stream.truncate(earlier_size)
            raise
        stream.write(content)
        stream.truncate()


@contextmanager
def _unless_irreplaceable(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in _IRREPLACEABLE or not path.exists():
            raise


def _draft_beside(path: Path) -> Path:
    return Path(os.path.realpath(path)).with_name(f".capdr-{os.urandom(8).hex()}")


@contextmanager
def reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except TimeoutError as error:
        raise UnreadError(path, error.strerror) from None
    except OSError as error:
        raise OutputError(path, error.strerror) from None
