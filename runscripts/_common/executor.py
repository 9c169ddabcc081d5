"""Apply a function to many items, on a pool of local processes or on a Dask cluster."""

from __future__ import annotations

import logging
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.connection import Connection
from threading import Thread
from typing import Any, NoReturn, TypeVar

from tqdm import tqdm

from runscripts._common.errors import BenchError, require_extra

Item = TypeVar("Item")
Value = TypeVar("Value")
Executor = Callable[[Callable[[Any], Any], Sequence[Any]], Generator[Any, None, None]]
"""One of the functions below, with its last argument bound."""


def progress_bar(total: int, done: int, title: str | None = None) -> tqdm[NoReturn]:
    # Every update of the bar stays in a log file, so there they come seldom.
    interval = 0.1 if sys.stderr.isatty() else 30
    return tqdm(desc=title, total=total, initial=done, unit="run", mininterval=interval, miniters=1)


def map_locally(
    function: Callable[[Item], Value], items: Sequence[Item], processes: int
) -> Generator[Value, None, None]:
    """Start the items in order and yield each value when it is ready. Closing ends all work."""
    context = multiprocessing.get_context("spawn")
    lifeline, held_end = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(processes, context, _serve_while_open, (lifeline,))
    try:
        for future in as_completed(pool.submit(function, item) for item in items):
            yield future.result()
        pool.shutdown()
    except BrokenProcessPool as error:
        raise BenchError("a worker process was killed") from error
    finally:
        held_end.close()
        pool.shutdown()


def _serve_while_open(lifeline: Connection) -> None:
    """End this worker as soon as the pool's owner lets go, even if it does so by being killed."""

    def wait_and_exit() -> None:
        lifeline.poll(None)
        os._exit(1)

    # Ctrl-C is the owner's business. Unlike SIG_IGN, a handler is not passed on to the tools.
    signal.signal(signal.SIGINT, lambda *_: None)
    Thread(target=wait_and_exit, daemon=True).start()


def map_on_cluster(
    function: Callable[[Item], Value], items: Sequence[Item], scheduler: str
) -> Generator[Value, None, None]:
    """Like `map_locally`. The items of a worker that dies start again on another."""
    require_extra("cluster", "distributed")
    import distributed

    dask: Any = distributed  # Most of its interface has no types.
    # The client logs a traceback for each failure that we report in a line.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        dask.comm.get_address_host_port(scheduler)  # The client would hang on a malformed one.
    except (ValueError, NotImplementedError) as error:
        raise BenchError(f"{scheduler}: not an address such as tcp://HOST:PORT") from error
    try:
        client = dask.Client(scheduler, set_as_default=False)
    except (OSError, TypeError) as error:  # The latter: TLS without certificates.
        raise BenchError(f"{scheduler}: no Dask scheduler answers: {error}") from error
    with client:
        # A batch system signals a worker's children too, which fails the item: hence the retries.
        futures = dask.as_completed(
            [
                client.submit(function, item, pure=False, priority=-index, retries=2)
                for index, item in enumerate(items)
            ],
            loop=client.loop,
        )
        try:
            for future in futures:
                yield future.result()
                future.release()  # Or the scheduler would compute it again if its worker dies.
        except dask.KilledWorker as error:
            raise BenchError(f"{scheduler}: one run keeps killing its workers") from error
        except CancelledError as error:
            raise BenchError(f"{scheduler}: lost the Dask scheduler") from error
