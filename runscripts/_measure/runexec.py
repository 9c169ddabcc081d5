"""Limits and measurement through BenchExec's runexec, which needs writable cgroups."""

import logging
import os
import signal
import time
from threading import Event, Thread

from benchexec import systeminfo
from benchexec.cgroups import Cgroups

from runscripts._common.errors import BenchError
from runscripts._common.records import MEGABYTE, Measurement, Resource
from runscripts._measure.request import Request

_SETUP_SECONDS = 0.1  # runexec starts its clock only after it has made the cgroups.


def is_usable() -> bool:
    logging.disable()  # BenchExec would repeat its advice on cgroups for every run.
    try:
        cgroups = Cgroups.initialize()
        needed = (cgroups.CPU, cgroups.FREEZE, cgroups.MEMORY)
        return all(map(cgroups.require_subsystem, needed)) and bool(
            not systeminfo.has_swap() or cgroups.can_limit_swap()
        )
    except OSError:
        return False


def run(request: Request, cores: list[int], abort: Event) -> Measurement:
    from benchexec.runexecutor import RunExecutor  # Slow to import, and useless without cgroups.

    executor = RunExecutor(use_namespaces=False)

    def stop_in_time() -> None:
        # runexec's own timer fires a second late, which is a tenth of a short run.
        abort.wait(request.limits.seconds + _SETUP_SECONDS)
        while True:  # A stop that comes before the command has started is lost.
            executor.stop()
            time.sleep(0.05)

    os.sched_setaffinity(0, cores)
    Thread(target=stop_in_time, daemon=True).start()
    result = executor.execute_run(
        request.command,
        output_filename=str(request.scratch.stdout),
        error_filename=str(request.scratch.stderr),
        write_header=False,
        workingDir=str(request.scratch.work),
        memlimit=request.limits.memory_mb * MEGABYTE,
    )
    if "exitcode" not in result:
        raise BenchError(f"{request.command[0]}: cannot run: runexec could not start it")
    code, reason = result["exitcode"], result.get("terminationreason")
    exceeded: Resource | None = None
    if reason == "memory":
        exceeded = "memory"
    elif reason == "killed" and code.signal == signal.SIGKILL:
        exceeded = "time"
    return Measurement(
        limiter="runexec",
        status=-code.signal if code.signal else code.value,
        exceeded=exceeded,
        seconds=result["walltime"],
        cpu_seconds=result.get("cputime"),
        peak_bytes=result.get("memory"),
    )
