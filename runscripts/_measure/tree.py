"""The processes below this one: their memory, their use of the CPU, and their end."""

import ctypes
import os
import resource
from contextlib import suppress

import psutil

_PR_SET_CHILD_SUBREAPER = 36


class ProcessTree:
    def __init__(self) -> None:
        # Orphans now become our children, so neither setsid nor a double fork leaves the tree.
        libc = ctypes.CDLL(None, use_errno=True)
        if libc.prctl(_PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0))):
            raise OSError(ctypes.get_errno(), "the kernel does not let us adopt orphans")
        self._root = psutil.Process()
        self._sampled_peak = 0

    def sample_memory(self) -> int:
        """Look at the tree's memory now, and return the most that any look has found."""
        resident: dict[psutil.Process, int] = {}
        for process in self._root.children(recursive=True):
            with suppress(psutil.Error):
                resident[process] = process.memory_info().rss
        total = sum(resident.values())
        if total > self._sampled_peak and len(resident) > 1:
            # Forked workers share pages. Counting those once is slow, so it is done only here.
            total = 0
            for process in resident:
                with suppress(psutil.Error):
                    total += process.memory_full_info().pss
        self._sampled_peak = max(self._sampled_peak, total)
        return self._sampled_peak

    def kill(self) -> None:
        for process in self._root.children(recursive=True):
            with suppress(psutil.Error):
                process.kill()

    def end(self) -> None:
        """Kill and reap until nothing is left, since a process may fork while it is killed."""
        with suppress(ChildProcessError):
            while True:
                self.kill()
                os.wait()

    def usage(self) -> tuple[float, int | None]:
        """Return the CPU seconds and peak bytes of a tree that has ended."""
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        # The kernel knows the exact peak of the largest process, which catches spikes between
        # samples. A child starts with our own size, so only a larger figure is really its own.
        own_kilobytes = self._root.memory_info().rss // 1024
        largest = children.ru_maxrss * 1024 if children.ru_maxrss > own_kilobytes else 0
        return children.ru_utime + children.ru_stime, max(self._sampled_peak, largest) or None
