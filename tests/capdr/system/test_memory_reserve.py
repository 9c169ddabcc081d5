"""Searches are ended before the memory limit is passed, unless only one is left."""

import signal

import pytest

from capdr._system import supervisor
from capdr._system.memory import MEGABYTE
from capdr._system.signals import StoppedError


@pytest.mark.parametrize(
    ("vital", "megabytes", "ends_one"),
    [
        ([False, False], 96, True),
        ([False, False], 90, False),
        ([False, True], 96, False),
        ([False], 96, False),
        ([False], 102, True),
    ],
)
def test_the_reserve_applies_where_a_search_can_be_spared(vital, megabytes, ends_one, monkeypatch):
    for measure in ("resident_bytes", "proportional_bytes"):
        monkeypatch.setattr(supervisor, measure, lambda _: megabytes * MEGABYTE // (len(vital) + 1))
    # A wait that finds enough memory ends at once, by the time limit.
    with supervisor.Supervisor(time_limit=0, memory_limit=100) as watcher:
        for is_vital in vital:
            watcher.start("idle", signal.pause, vital=is_vital)
        if ends_one:
            assert "memory limit of 100 MB" in watcher.wait()[1].cause
        else:
            with pytest.raises(StoppedError, match="time limit"):
                watcher.wait()
