"""Give simultaneous runs on one machine different cores."""

import os
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def claim_cores(count: int) -> Iterator[list[int]]:
    """Choose up to `count` of the cores that we may use, preferring those no other run holds."""
    free: list[int] = []
    busy: list[int] = []
    with ExitStack() as claims:
        for core in sorted(os.sched_getaffinity(0)):
            if len(free) == count:
                break
            # An abstract socket name is a lock that needs no file and dies with its owner.
            claim = claims.enter_context(socket.socket(socket.AF_UNIX))
            try:
                claim.bind(f"\0capdr-bench-core-{core}")
                free.append(core)
            except OSError:
                busy.append(core)
        yield (free + busy)[:count]
