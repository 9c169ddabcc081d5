import os

import pytest

from capdr import Options
from capdr._system import cgroups

V1 = ("4:cpu,cpuacct:/box/a/b", "/box {} rw - cgroup cgroup rw,cpu,cpuacct")
V2 = ("0::/a/b", "/ {} rw shared:4 - cgroup2 cgroup2 rw")


@pytest.mark.parametrize(
    ("version", "files", "jobs"),
    [
        (V2, {}, 64),
        (V2, {"a/b/cpu.max": "max 100000"}, 64),
        (V2, {"a/b/cpu.max": "150000 100000"}, 2),
        (V2, {"a/b/cpu.max": "800000 100000", "cpu.max": "20000 100000"}, 1),
        (V1, {"a/cpu.cfs_quota_us": "-1", "a/cpu.cfs_period_us": "100000"}, 64),
        (V1, {"a/cpu.cfs_quota_us": "300000", "a/cpu.cfs_period_us": "100000"}, 3),
    ],
)
def test_the_default_jobs_follow_the_quota(version, files, jobs, tmp_path, monkeypatch):
    mount = tmp_path / "control groups"
    (mount / "a/b").mkdir(parents=True)
    for name, text in files.items():
        (mount / name).write_text(f"{text}\n")
    (tmp_path / "cgroup").write_text(f"2:cpuset:/other\n{version[0]}\n")
    line = version[1].format(str(mount).replace(" ", r"\040"))
    (tmp_path / "mountinfo").write_text(f"1 0 8:1 / / rw - ext4 /dev/a rw\n2 1 0:9 {line}\n")
    monkeypatch.setattr(cgroups, "_OWN", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)))
    assert Options().jobs == jobs
