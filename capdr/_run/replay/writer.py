"""Writes a log as a series of gzip members, so that a killed run leaves a readable one."""

import logging
import os
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from capdr._certify.certificate import Certificate
from capdr._run.replay.header import encode, footer, header
from capdr._run.setup import Setup
from capdr._system.output import OutputError, reporting
from capdr._system.streams import is_stream

_SECONDS_PER_MEMBER = 0.2
_GZIP_WINDOW_BITS = 31
_COPY_BYTES = 1 << 20

_log = logging.getLogger(__name__)


def _write(stream: IO[bytes], data: bytes) -> None:
    while data:
        data = data[os.write(stream.fileno(), data) :]


def _member(lines: Sequence[str]) -> bytes:
    return zlib.compress("".join(f"{line}\n" for line in lines).encode(), 1, _GZIP_WINDOW_BITS)


def _empty(stream: IO[bytes]) -> None:
    stream.seek(0)
    stream.truncate()


class EngineLog:
    def __init__(self, stream: IO[bytes], first_line: str) -> None:
        self._stream: IO[bytes] | None = stream
        self._lines = [first_line]
        self._due = 0.0
        self.flush()

    def record(self, event: Sequence[object]) -> None:
        self._lines.append(encode(event))
        if time.monotonic() > self._due:
            self.flush()

    def flush(self) -> bool:
        """Returns whether all events are on disk. A full disk costs the log, not the answer."""
        lines, self._lines = self._lines, []
        self._due = time.monotonic() + _SECONDS_PER_MEMBER
        try:
            if self._stream:
                _write(self._stream, _member(lines))
        except OSError as error:
            _log.warning("the replay log ends early: %s", error.strerror)
            self._stream = None
        return self._stream is not None


class Logs:
    """The first engine writes to the user's file, and the others to nameless ones beside it."""

    def __init__(self, path: Path, setup: Setup, streams: dict[str, IO[bytes]]) -> None:
        self._path = path
        self._header = header(setup)
        self._streams = streams

    def begin(self, engine: str) -> EngineLog:
        _empty(self._streams[engine])
        return EngineLog(self._streams[engine], encode({**self._header, "engine": engine}))

    def finish(self, winner: str, certificate: Certificate | None) -> None:
        """Precondition: no worker is running. Without a certificate, the log stays truncated."""
        target, source = next(iter(self._streams.values())), self._streams[winner]
        try:
            if source is not target:
                _empty(target)
                source.seek(0)
                while chunk := source.read(_COPY_BYTES):
                    _write(target, chunk)
            if certificate:
                _write(target, _member([encode(footer(certificate))]))
        except OSError as error:
            _log.warning("%s", OutputError(self._path, error.strerror))


@contextmanager
def open_logs(path: Path, setup: Setup, engines: Sequence[str]) -> Iterator[Logs]:
    from tempfile import TemporaryFile  # Slow to import, and seldom needed.

    with ExitStack() as stack:
        with reporting(path):
            if is_stream(path):
                raise OutputError(path, "a replay log needs a regular file")
            folder = path.parent if os.access(path.parent, os.W_OK) else None
            spare = [TemporaryFile(buffering=0, dir=folder) for _ in engines[1:]]  # noqa: SIM115
            streams = [*map(stack.enter_context, [path.open("wb", buffering=0), *spare])]
        yield Logs(path, setup, dict(zip(engines, streams, strict=True)))
