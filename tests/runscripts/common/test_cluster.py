import socket
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import psutil
import pytest
from tools import CAPDR, ROOT, capdr

pytestmark = pytest.mark.skipif(not find_spec("distributed"), reason="needs the extra 'cluster'")


@pytest.fixture
def cluster(bench):
    """A real scheduler and two workers on loopback."""
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address=None, processes=True,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as local:  # fmt: skip
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--host=127.0.0.1", "--nthreads=1", "--no-nanny", "--no-dashboard"]
        command += ["--dashboard-address=127.0.0.1:0", "--local-directory=dask"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        bench.started += workers
        local.wait_for_workers(2, timeout=60)
        yield local, workers


def test_a_campaign_survives_the_death_of_a_worker(bench, cluster):
    local, workers = cluster
    bench.model("models/stuck.aag", comment="slow")
    bench.model("models/stuck too.aag", comment="slow")
    tool = bench.tool("gate", "./noted", "./open")
    campaign = bench.start(
        *bench.campaign("models", "--scheduler", local.scheduler_address, t=tool)
    )

    def stuck_runs():
        folders = {line: Path(line.split(" ", 1)[1]).parent for line in bench.lines("noted")}
        return [line for line, folder in folders.items() if any(folder.glob("inputs/stuck*"))]

    bench.wait_until(stuck_runs)
    victim = stuck_runs()[0]
    ancestors = {parent.pid for parent in psutil.Process(int(victim.split()[0])).parents()}
    [worker] = [worker for worker in workers if worker.pid in ancestors]
    worker.kill()
    bench.wait_until(lambda: bench.is_gone(victim))
    Path("open").touch()
    assert campaign.wait(60) == 0
    assert sorted((r["model"], r["answer"]) for r in bench.records()) == [
        ("safe.aag", "unsat"),
        ("stuck too.aag", "unsat"),
        ("stuck.aag", "unsat"),
        ("unsafe.aag", "sat"),
    ]


def test_a_designs_properties_are_spread_over_the_workers(bench, cluster, bare_tools):
    design = ROOT / "examples" / "handshake.sv", "--top", "handshake", "-P", "PATIENCE=2"
    capdr(*design, "--skip", "served", "--list-properties", "--each-property", "split")
    options = "--scheduler", cluster[0].scheduler_address, "--checker", bare_tools
    result = bench(*bench.campaign("split", *options, checked=True, t=[*CAPDR, "--jobs", "1"]))
    assert [line.split()[:3] for line in result.stdout.splitlines()[:3]] == [
        ["b0", "unsat", "asked_for"],
        ["b1", "sat", "prompt"],
        ["c0", "reachable", "twice"],
    ]
    assert Path("out/logs/t/2-b1.sat").read_text().startswith("1\nb0\n")


def test_a_silent_scheduler_is_named(bench):
    import dask
    import distributed  # noqa: F401  If it were loaded below, its defaults would be undone too.

    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.1s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        result = bench(*bench.campaign("models", "--scheduler", address, t=["true"]))
    assert result.returncode == 1
    assert f"{address}: no Dask scheduler answers" in result.stderr.splitlines()[-1]


@pytest.mark.parametrize("address", ["bogus://", "127.0.0.1", "tcp://127.0.0.1:port"])
def test_a_malformed_address_is_named(bench, address):
    result = bench(*bench.campaign("models", "--scheduler", address, t=["true"]))
    assert result.returncode == 1
    assert f"{address}: not an address" in result.stderr.splitlines()[-1]
