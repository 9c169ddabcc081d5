"""The limits that a container or a harness has put on this process."""

import math
import os
import re
import resource
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePath

_OWN = Path("/proc/self")


def usable_cores() -> int:
    """Those that the process may run on, or its CPU quota, rounded up, if that is less."""
    cores = len(os.sched_getaffinity(0))
    for folder in _groups("cpu"):
        # Where there is no quota, version 2 says "max" and version 1 says -1.
        match _words(folder, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"):
            case [quota, period] if quota.isdigit() and period.isdigit():
                cores = min(cores, math.ceil(int(quota) / int(period)))
    return cores


@cache
def usable_memory() -> int:
    """In bytes: the machine's, or any lower limit on the group or on the address space."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    if (address_space := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
        limits.append(address_space)
    for folder in _groups("memory"):
        limits += map(
            int, filter(str.isdigit, _words(folder, "memory.max", "memory.limit_in_bytes"))
        )
    return min(limits)


def _groups(controller: str) -> Iterator[Path]:
    """The folders of this process's group and its ancestors, in both versions of the interface."""
    paths = {}
    for line in _text(_OWN / "cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            paths["cgroup" if controllers else "cgroup2"] = PurePath(path)
    for line in _text(_OWN / "mountinfo").splitlines():
        mount, _, system = line.partition(" - ")
        kind, *_, options = system.split(" ")
        if kind in paths and (kind == "cgroup2" or controller in options.split(",")):
            root, point = map(_unescape, mount.split(" ")[3:5])
            inner = (
                paths[kind].relative_to(root) if paths[kind].is_relative_to(root) else PurePath()
            )
            yield from (Path(point, part) for part in (inner, *inner.parents))


def _unescape(text: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda match: chr(int(match[1], 8)), text)


def _words(folder: Path, *names: str) -> list[str]:
    return [word for name in names for word in _text(folder / name).split()]


def _text(path: Path) -> str:
    with suppress(OSError):
        return os.fsdecode(path.read_bytes())
    return ""
