"""The process between the caller and one command: a request comes in, a measurement goes out."""

import os
import pickle
import shutil
import signal
import sys
from contextlib import suppress
from threading import Event, Thread

from msgspec.structs import replace

from runscripts._common.errors import BenchError
from runscripts._common.records import Measurement
from runscripts._measure.cores import claim_cores
from runscripts._measure.request import Request


def _run(request: Request, abort: Event) -> Measurement:
    # Every run starts a supervisor, so it imports only the limiter that it uses.
    if request.image:
        from runscripts._measure import container

        return container.run(request, abort)
    with claim_cores(request.limits.cores) as cores:
        if request.cgroups:
            from runscripts._measure import runexec

            if runexec.is_usable():
                return runexec.run(request, cores, abort)
        from runscripts._measure import rlimits

        return rlimits.run(request, cores, abort)


def _reply(request: Request, abort: Event) -> Measurement | BenchError:
    try:
        measurement = _run(request, abort)
    except BenchError as error:
        return error
    except OSError as error:
        return BenchError(f"{request.image or request.command[0]}: cannot run: {error.strerror}")
    if abort.is_set():
        return BenchError("a signal stopped the supervisor of a run")
    # Limits are enforced with some delay. An answer that arrives during it is still too late.
    if measurement.exceeded is None and measurement.seconds > request.limits.seconds:
        return replace(measurement, exceeded="time")
    return measurement


def main() -> None:
    abort, orphaned = Event(), Event()

    def watch_lifeline() -> None:
        os.read(sys.stdin.fileno(), 1)
        orphaned.set()
        abort.set()

    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: abort.set())
    request: Request = pickle.load(sys.stdin.buffer)
    Thread(target=watch_lifeline, daemon=True).start()
    reply = _reply(request, abort)
    if orphaned.is_set():
        shutil.rmtree(request.outermost, ignore_errors=True)
    else:
        with suppress(BrokenPipeError):
            os.write(sys.stdout.fileno(), pickle.dumps(reply))


if __name__ == "__main__":
    main()
