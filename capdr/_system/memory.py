"""How much memory processes hold, from Linux's /proc."""

import mmap
import re
from pathlib import Path

MEGABYTE = 10**6
_PROPORTIONAL_SET = re.compile(r"^Pss:\s*(\d+) kB", re.MULTILINE)


def resident_bytes(pid: int) -> int:
    """Quick, but counts in full the pages that forked processes share."""
    fields = _read(pid, "statm").split()
    return int(fields[1]) * mmap.PAGESIZE if fields else 0


def proportional_bytes(pid: int) -> int:
    """Slow, but splits shared pages among their users, so that sums are right."""
    match = _PROPORTIONAL_SET.search(_read(pid, "smaps_rollup"))
    return int(match[1]) * 1024 if match else resident_bytes(pid)


def _read(pid: int, name: str) -> str:
    try:
        return Path("/proc", str(pid), name).read_text()
    except OSError:  # The process has just ended.
        return ""
