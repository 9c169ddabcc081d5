"""Limits and measurement without cgroups.

An rlimit binds one process, and counts memory that is reserved but never touched. So a watcher
enforces the real limits on the whole tree, and looser rlimits catch what happens between its looks.
"""

import math
import os
import re
import resource
import subprocess
import time
from threading import Event, Thread

from runscripts._common.files import excerpt
from runscripts._common.records import MEGABYTE, Limits, Measurement, Resource
from runscripts._measure.request import Request
from runscripts._measure.tree import ProcessTree

_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.02, 0.5
_PAUSE_PER_WORK = 100  # The watcher takes about one hundredth of a core.
_RESERVE_MB = 2000  # Thread stacks and allocators' arenas, which are mostly untouched.
_ALLOCATION_FAILURE = re.compile(
    "bad_alloc|MemoryError|memory allocation of|cannot allocate memory|out.of.memory", re.IGNORECASE
)


def _restrict(limits: Limits, cores: list[int]) -> None:
    os.sched_setaffinity(0, cores)
    for kind, wanted in (
        (resource.RLIMIT_CORE, 0),
        (resource.RLIMIT_CPU, math.ceil(limits.seconds + 1) * len(cores)),
        (resource.RLIMIT_DATA, (2 * limits.memory_mb + _RESERVE_MB) * MEGABYTE),
    ):
        inherited = resource.getrlimit(kind)[1]
        value = wanted if inherited == resource.RLIM_INFINITY else min(wanted, inherited)
        resource.setrlimit(kind, (value, value))


def _watch(tree: ProcessTree, memory: int, deadline: float, abort: Event, done: Event) -> None:
    while not abort.is_set() and time.monotonic() < deadline:
        before = time.thread_time()
        if tree.sample_memory() > memory:
            break
        pause = max(_SHORTEST_PAUSE, (time.thread_time() - before) * _PAUSE_PER_WORK)
        if done.wait(min(pause, _LONGEST_PAUSE, deadline - time.monotonic())):
            return
    tree.kill()


def run(request: Request, cores: list[int], abort: Event) -> Measurement:
    scratch, limits = request.scratch, request.limits
    memory = limits.memory_mb * MEGABYTE
    tree, done = ProcessTree(), Event()
    with scratch.stdout.open("wb") as stdout, scratch.stderr.open("wb") as stderr:
        start = time.monotonic()
        child = subprocess.Popen(
            request.command,
            cwd=scratch.work,
            env=os.environ | {"TMPDIR": str(scratch.temporary)},
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            process_group=0,
            preexec_fn=lambda: _restrict(limits, cores),
        )
    watcher = Thread(target=_watch, args=(tree, memory, start + limits.seconds, abort, done))
    watcher.start()
    while (ended := os.wait())[0] != child.pid:
        pass  # An adopted orphan.
    seconds = time.monotonic() - start
    status = child.returncode = os.waitstatus_to_exitcode(ended[1])
    done.set()
    watcher.join()
    tree.end()

    cpu_seconds, peak = tree.usage()
    refused = status not in (0, 10, 20) and _ALLOCATION_FAILURE.search(excerpt(scratch.stderr))
    exceeded: Resource | None = "memory" if refused or (peak or 0) > memory else None
    return Measurement("rlimits", status, exceeded, seconds, cpu_seconds, peak)
