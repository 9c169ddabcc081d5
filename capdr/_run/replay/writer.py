"""Writes a log as a series of gzip members, so that a killed run leaves a readable one."""

import logging
import os
import time
import zlib
from collections.abc import Hashable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from capdr._certify.certificate import Certificate
from capdr._run.job import Job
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

    def begin(self) -> None:
        """In the job's process."""
        assert self._stream
        _empty(self._stream)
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
    """The first lane writes to the user's file, and the others to nameless ones beside it."""

    def __init__(self, path: Path, setup: Setup, target: IO[bytes], files: ExitStack) -> None:
        self._path, self._target, self._files = path, target, files
        self._header = header(setup)
        self._streams: dict[Hashable, IO[bytes]] = {}
        self._by_job: dict[Job, IO[bytes]] = {}

    def open(self, lane: Hashable, job: Job) -> EngineLog | None:
        """It takes the place of the lane's earlier log."""
        from tempfile import TemporaryFile  # Slow to import, and seldom needed.

        if not self._streams:
            self._streams[lane] = self._target
        elif lane not in self._streams:
            folder = self._path.parent if os.access(self._path.parent, os.W_OK) else None
            try:
                spare = TemporaryFile(buffering=0, dir=folder)  # noqa: SIM115
                self._streams[lane] = self._files.enter_context(spare)
            except OSError as error:
                _log.warning("%s runs without a replay log: %s", job.recipe.name, error.strerror)
                return None
        self._by_job[job] = self._streams[lane]
        own = {"engine": job.recipe.name, "seed": job.seed, "levels": job.levels}
        return EngineLog(self._streams[lane], encode({**self._header, **own}))

    def finish(self, winner: Job, certificate: Certificate | None, work: int) -> None:
        """Precondition: no worker is running. Without a certificate, the log stays truncated."""
        target, source = self._target, self._by_job.get(winner, self._target)
        try:
            if source is not target:
                _empty(target)
                source.seek(0)
                while chunk := source.read(_COPY_BYTES):
                    _write(target, chunk)
            if certificate:
                _write(target, _member([encode(footer(certificate, work))]))
        except OSError as error:
            _log.warning("%s", OutputError(self._path, error.strerror))


@contextmanager
def open_logs(path: Path, setup: Setup) -> Iterator[Logs]:
    with ExitStack() as files:
        with reporting(path):
            if is_stream(path):
                raise OutputError(path, "a replay log needs a regular file")
            target = files.enter_context(path.open("wb", buffering=0))
        yield Logs(path, setup, target, files)
