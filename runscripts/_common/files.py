"""Small file operations that several parts share."""

import fcntl
import hashlib
import os
import re
from pathlib import Path
from typing import IO

from runscripts._common.errors import BenchError

PARTIAL_SUFFIX = ".partial"


def sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def plain_name(name: str) -> str:
    """Make a file name that survives any file system and an unquoted use in a shell script."""
    return re.sub(r"[^A-Za-z0-9_.-]", "_", name)[-100:]


def write_whole(path: Path, content: bytes | str) -> None:
    """Leave either the old file or the whole new one, whenever the process is killed."""
    if isinstance(content, str):
        content = content.encode(errors="backslashreplace")  # File names need not be UTF-8.
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + PARTIAL_SUFFIX)
    try:
        with partial.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        partial.unlink(missing_ok=True)


def claim_folder(folder: Path, journal: IO[bytes]) -> None:
    """Keep other commands out for as long as the journal is open."""
    try:
        fcntl.flock(journal, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError as error:
        raise BenchError(f"{folder}: another command is running in this folder") from error


def excerpt(path: Path, size: int = 1 << 19) -> str:
    """Read a program's output, leaving out the middle if it is longer than `size` bytes."""
    surplus = path.stat().st_size - size
    with path.open("rb") as stream:
        content = stream.read(size // 2)
        if surplus > 0:
            content += f"\n[{surplus} bytes left out]\n".encode()
            stream.seek(surplus, os.SEEK_CUR)
        return (content + stream.read()).decode(errors="replace")


def last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2][:200]
