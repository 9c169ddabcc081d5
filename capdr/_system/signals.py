"""The signals that end a run like a limit."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

STOP_SIGNALS = frozenset({signal.SIGINT, signal.SIGTERM, signal.SIGHUP})


class StoppedError(Exception):
    """The run ends without a verdict, for the reason in the message."""


@contextmanager
def uninterrupted() -> Iterator[None]:
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """The first signal raises StoppedError.

    Postcondition: signals are blocked, so a result once reached is also written and printed.
    """

    def stop(number: int, _frame: object) -> None:
        was_blocked = number in signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        signal.raise_signal(number)  # It stays pending, for `pending_stop`.
        if not was_blocked:
            raise StoppedError(_describe(number))

    try:
        for number in STOP_SIGNALS:
            # A shell ignores SIGINT for its background jobs unasked, but nohup means it.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, stop)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)


def pending_stop() -> str | None:
    """The reason to stop, if a signal is waiting to be unblocked."""
    for number in signal.sigpending() & STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            return _describe(number)
    return None


def _describe(number: int) -> str:
    return f"stopped by {signal.Signals(number).name}"
