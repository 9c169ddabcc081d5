import os
import runpy
import tempfile
from contextlib import closing
from pathlib import Path
from threading import Thread

import docker
import pytest

pytestmark = pytest.mark.slow

Engine = runpy.run_path(str(Path(__file__).with_name("fake_engine.py")))["Engine"]


@pytest.fixture
def fake_engine(bench, stand_in_checker, monkeypatch):
    images = {
        "capdr": bench.tool("solve"),
        "certifaiger": [str(Path(stand_in_checker("echo valid witness")).absolute())],
        "fake": bench.tool(),
    }
    # A socket's path must be short, which pytest's folders are not.
    with tempfile.TemporaryDirectory() as folder, Engine(f"{folder}/socket", images) as engine:
        monkeypatch.setenv("DOCKER_HOST", f"unix://{folder}/socket")
        for name in ("DOCKER_TLS_VERIFY", "DOCKER_CERT_PATH", "DOCKER_CONTEXT"):
            monkeypatch.delenv(name, raising=False)
        Thread(target=engine.serve_forever, args=(0.02,)).start()
        yield engine
        engine.shutdown()


@pytest.fixture
def any_engine(request):
    """The engine that DOCKER_HOST names, if it answers, and otherwise the fake one."""
    try:
        client = docker.from_env(timeout=10) if os.environ.get("DOCKER_HOST") else None
    except docker.errors.DockerException:
        client = None
    if client is None:
        request.getfixturevalue("fake_engine")
        client = docker.from_env()
    with closing(client):
        try:
            for image in ("capdr", "certifaiger"):
                client.images.get(image)
        except docker.errors.ImageNotFound:
            pytest.skip("the engine needs images named capdr and certifaiger")
        yield client


def test_entry_and_checker_run_from_images(bench, any_engine):
    before = {container.id for container in any_engine.containers.list(all=True, sparse=True)}
    record = bench.run("safe", ["docker:capdr"], "--checker", "docker:certifaiger").record
    assert (record["outcome"], record["answer"]) == ("certified", "unsat")
    assert record["run"]["limiter"] == record["check"]["limiter"] == "docker"
    assert {c.id for c in any_engine.containers.list(all=True, sparse=True)} <= before


def test_a_container_is_confined_and_ends_at_the_time_limit(bench, fake_engine):
    options = ["--no-certificate", "--time-limit", 0.2, "--cores", 16, "--memory-limit", 50]
    record = bench.run("safe", ["docker:fake", "hang"], *options).record
    assert (record["outcome"], record["run"]["peak_bytes"]) == ("timed out", 12_345_678)
    host = fake_engine.created[-1]["HostConfig"]
    assert (host["NetworkMode"], host["NanoCpus"]) == ("none", 2 * 10**9)
    assert host["Memory"] == host["MemorySwap"] == 50_000_000
    inputs, work = host["Mounts"]
    assert (inputs["ReadOnly"], work["ReadOnly"]) == (True, False)
    folders = [str(Path(word).parent) for word in fake_engine.created[-1]["Cmd"][1:]]
    assert folders == [inputs["Target"], work["Target"], work["Target"]]
    assert not fake_engine.containers


def test_a_container_may_end_just_before_it_is_killed(bench, fake_engine):
    fake_engine.ends_before_kill = True
    result = bench.run("safe", ["docker:fake", "hang"], "--no-certificate", "--time-limit", 0.1)
    assert result.stdout == "timed out\n"


def test_the_engine_reports_a_memory_out(bench, fake_engine):
    result = bench.run("safe", ["docker:fake", "huge-allocation"], "--no-certificate")
    assert result.stdout == "out of memory\n"


def test_no_container_outlives_a_killed_command(bench, fake_engine):
    bench.model("stuck.aag", comment="slow")
    tool = ["docker:fake", "gate", Path("noted").absolute(), "never"]
    process = bench.start("run", "stuck.aag", "--no-certificate", "--", *tool)
    bench.wait_until(lambda: bench.lines("noted"))
    process.kill()
    bench.wait_until(lambda: bench.is_gone(bench.lines("noted")[0]))
    assert not fake_engine.containers


def test_errors_of_the_engine_get_one_line(bench, fake_engine, monkeypatch):
    run = ["run", "models/safe.aag", "--no-certificate", "--"]
    assert "absent: the Docker engine has no such image" in bench.refusal(*run, "docker:absent")
    fake_engine.start_error = "OCI runtime create failed"
    assert "the Docker engine says: OCI runtime" in bench.refusal(*run, "docker:capdr")
    assert not fake_engine.containers
    monkeypatch.setenv("DOCKER_HOST", os.environ["DOCKER_HOST"] + "-absent")
    assert "capdr: cannot use the Docker engine" in bench.refusal(*run, "docker:capdr")
