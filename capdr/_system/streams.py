"""Pipes, devices and open descriptors, which are written to and never replaced."""

import errno
import os
import re
import select
import stat
import time
from contextlib import suppress
from pathlib import Path

from capdr._system.signals import pending_stop

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.5  # A reader may pause this long even after the run's time is up.
_MAX_LINKS = 40
_STANDARD_OUTPUTS = (1, 2)


def is_stream(path: Path) -> bool:
    return own_descriptor(path) is not None or (path.exists() and not path.is_file())


def write_stream(path: Path, content: bytes, deadline: float) -> None:
    """Raises TimeoutError if it has to wait for a reader past the deadline or a blocked signal."""
    # Opening a descriptor's file anew would lose its position, and the verdict would overwrite it.
    own = own_descriptor(path)
    descriptor = _open(path, deadline) if own is None else os.dup(own)
    try:
        rest = memoryview(content)
        # A larger write could block, and the flags of an inherited pipe are not ours to change.
        size = len(rest) if stat.S_ISREG(os.fstat(descriptor).st_mode) else select.PIPE_BUF
        while rest:
            await_room(descriptor, deadline)
            with suppress(BlockingIOError):
                rest = rest[os.write(descriptor, rest[:size]) :]
    finally:
        os.close(descriptor)


def await_room(descriptor: int, deadline: float) -> None:
    poller, since = select.poll(), time.monotonic()
    poller.register(descriptor, select.POLLOUT)
    while not poller.poll(1000 * _POLL_SECONDS):
        _keep_waiting(since, deadline)


def _open(path: Path, deadline: float) -> int:
    since = time.monotonic()
    while True:
        try:
            return os.open(path, os.O_WRONLY | os.O_APPEND | os.O_NONBLOCK | os.O_NOCTTY)
        except OSError as error:
            if error.errno != errno.ENXIO or not path.is_fifo():
                raise
        _keep_waiting(since, deadline)
        time.sleep(_POLL_SECONDS)


def _keep_waiting(since: float, deadline: float) -> None:
    now = time.monotonic()
    reason = pending_stop() or (now > deadline and "the time limit is reached")
    if reason and now > since + _GRACE_SECONDS:
        raise TimeoutError(errno.ETIMEDOUT, f"{reason}, and nothing reads it")


def own_descriptor(path: Path) -> int | None:
    """Our descriptor that the path leads to, by whatever name."""
    with suppress(OSError):
        status = path.stat()
        for _ in range(_MAX_LINKS):
            place = f"{os.path.realpath(path.parent)}/{path.name}"
            match = re.fullmatch(r"/proc/\d+(?:/task/\d+)?/fd/(\d+)", place)
            for number in (*map(int, match.groups() if match else ()), *_STANDARD_OUTPUTS):
                with suppress(OSError):
                    if os.path.samestat(status, os.fstat(number)):
                        return number
            path = path.parent / path.readlink()
    return None
