"""A function running in a forked process, which can be ended at any moment.

The process sends its parent pickles, each after its length: any questions, and then its result.
"""

import gc
import os
import pickle
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NoReturn

from capdr import _kernel
from capdr._system.work import BoundReachedError, GaveUpError, StalledError
from witness import InputError

_READ_BYTES = 1 << 20
_LENGTH_BYTES = 8

_parent: socket.socket
"""In a worker, the line to the process that started it."""


@dataclass(frozen=True)
class Failure:
    """Stands in for the result of a worker that gave none."""

    cause: str
    gave_up: bool = False
    """Whether that is in the usual course of things."""
    stalled: bool = False
    bounded: bool = False
    died: bool = False
    """Whether the process ended without a word, or was ended for its memory."""
    killed: bool = False
    """Whether something outside the run did that, so that a second try may well succeed."""


@dataclass(frozen=True)
class Question:
    """The worker waits until its parent replies."""

    content: Any


def describe(error: BaseException) -> Failure:
    if isinstance(error, MemoryError):
        return Failure("ran out of memory")
    if isinstance(error, GaveUpError):
        stalled, bounded = (isinstance(error, kind) for kind in (StalledError, BoundReachedError))
        return Failure(str(error), gave_up=True, stalled=stalled, bounded=bounded)
    return Failure(f"crashed: {error!r}")


def ask_parent(content: object) -> Any:
    _parent.sendall(_framed(Question(content)))
    received = bytearray()
    while not _is_whole(received):
        if not (chunk := _parent.recv(_READ_BYTES)):
            os._exit(1)
        received += chunk
    return pickle.loads(received[_LENGTH_BYTES:])


class Worker:
    def __init__(self, name: str, function: Callable[[], object], vital: bool) -> None:
        self.name = name
        self.vital = vital
        self._function = function
        self.launch()

    def launch(self) -> None:
        """Precondition: STOP_SIGNALS are blocked, so no handler of the parent runs in the child."""
        self._received = bytearray()
        self._status: int | None = None
        parent = os.getpid()
        self._line, other_end = socket.socketpair()
        try:
            self.pid = os.fork()
            if not self.pid:
                _run_child(self._function, other_end, parent)
        except OSError:
            self._line.close()
            raise
        finally:
            other_end.close()

    def fileno(self) -> int:
        return self._line.fileno()

    def receive(self) -> bool:
        """Reads what is there. Returns whether a message is whole, or the process is gone."""
        try:
            chunk = self._line.recv(_READ_BYTES)
        except ConnectionError:
            return True
        self._received += chunk
        return not chunk or _is_whole(self._received)

    def reply(self, content: object) -> None:
        with suppress(ConnectionError):  # Its death shows when it is next listened to.
            self._line.sendall(_framed(content), socket.MSG_NOSIGNAL)

    def kill(self) -> None:
        # Where SIGCHLD is ignored, a process that has ended is gone, and its number is free.
        with suppress(ChildProcessError, ProcessLookupError):
            if self._status is None:
                os.waitid(os.P_PID, self.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT)
                os.kill(self.pid, signal.SIGKILL)

    def reap(self) -> int:
        if self._status is None:
            self._line.close()
            try:
                self._status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
            except ChildProcessError:
                self._status = 0
        return self._status

    def message(self) -> Any:
        """A Question, the result or a Failure. A process that answered is not waited for."""
        received, self._received = self._received, bytearray()
        if not _is_whole(received):
            status = self.reap()
            cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            killed = status in (0, -signal.SIGKILL)  # Where SIGCHLD is ignored, there is no status.
            return Failure(f"crashed: {cause}" if status else "crashed", died=True, killed=killed)
        result = pickle.loads(memoryview(received)[_LENGTH_BYTES:])
        if isinstance(result, InputError):
            raise result
        return result


def _framed(content: object) -> bytes:
    data = pickle.dumps(content)
    return len(data).to_bytes(_LENGTH_BYTES) + data


def _is_whole(received: bytearray) -> bool:
    return len(received) >= _LENGTH_BYTES + int.from_bytes(received[:_LENGTH_BYTES])


def _run_child(function: Callable[[], object], line: socket.socket, parent: int) -> NoReturn:
    # STOP_SIGNALS stay blocked: when a terminal signals the whole group, the parent alone reacts.
    global _parent
    status, _parent = 1, line
    try:
        _kernel.die_with_parent()
        # Workers make no cycles, and collecting would copy every page shared with the parent.
        gc.disable()
        _kernel.keep_heap_compact()
        if os.getppid() == parent:
            line.sendall(_outcome(function))
            status = 0
    finally:
        os._exit(status)


def _outcome(function: Callable[[], object]) -> bytes:
    try:
        return _framed(function())
    except InputError as error:
        return _framed(error)
    except Exception as error:
        return _framed(describe(error))
