"""A function running in a forked process, which can be ended at any moment."""

import gc
import os
import pickle
import signal
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NoReturn

from capdr import _kernel
from capdr._system.work import BoundReachedError, ExhaustedError, GaveUpError
from witness import InputError

_READ_BYTES = 1 << 20


@dataclass(frozen=True)
class Failure:
    """Stands in for the result of a worker that gave none."""

    cause: str
    exhausted: bool = False
    bounded: bool = False


def describe(error: BaseException) -> Failure:
    if isinstance(error, MemoryError):
        return Failure("ran out of memory")
    if isinstance(error, GaveUpError):
        return Failure(
            str(error), isinstance(error, ExhaustedError), isinstance(error, BoundReachedError)
        )
    return Failure(f"crashed: {error!r}")


class Worker:
    def __init__(self, name: str, function: Callable[[], object], vital: bool) -> None:
        """Precondition: STOP_SIGNALS are blocked, so no handler of the parent runs in the child."""
        self.name = name
        self.vital = vital
        self._received = bytearray()
        self._status: int | None = None
        parent = os.getpid()
        self._pipe, writer = os.pipe()
        try:
            self.pid = os.fork()
            if not self.pid:
                _run_child(function, writer, parent)
        except OSError:
            os.close(self._pipe)
            raise
        finally:
            os.close(writer)

    def fileno(self) -> int:
        return self._pipe

    def receive(self) -> bool:
        """Reads what is there. Returns whether that was all."""
        chunk = os.read(self._pipe, _READ_BYTES)
        self._received += chunk
        return not chunk

    def kill(self) -> None:
        # Where SIGCHLD is ignored, a process that has ended is gone, and its number is free.
        with suppress(ChildProcessError, ProcessLookupError):
            if self._status is None:
                os.waitid(os.P_PID, self.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT)
                os.kill(self.pid, signal.SIGKILL)

    def reap(self) -> int:
        if self._status is None:
            os.close(self._pipe)
            try:
                self._status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
            except ChildProcessError:
                self._status = 0
        return self._status

    def result(self) -> Any:
        """What the function returned, or a Failure. A process that answered is not waited for."""
        received, self._received = self._received, bytearray()
        try:
            result = pickle.loads(received)
        except (EOFError, pickle.UnpicklingError):
            status = self.reap()
            cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            return Failure(f"crashed: {cause}" if status else "crashed")
        if isinstance(result, InputError):
            raise result
        return result


def _run_child(function: Callable[[], object], writer: int, parent: int) -> NoReturn:
    # STOP_SIGNALS stay blocked: when a terminal signals the whole group, the parent alone reacts.
    status = 1
    try:
        _kernel.die_with_parent()
        # Workers make no cycles, and collecting would copy every page shared with the parent.
        gc.disable()
        _kernel.keep_heap_compact()
        if os.getppid() == parent:
            with os.fdopen(writer, "wb") as pipe:
                pipe.write(_outcome(function))
            status = 0
    finally:
        os._exit(status)


def _outcome(function: Callable[[], object]) -> bytes:
    try:
        return pickle.dumps(function())
    except InputError as error:
        return pickle.dumps(error)
    except Exception as error:
        return pickle.dumps(describe(error))
