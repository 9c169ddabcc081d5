"""Limits and measurement through a Docker engine on this machine."""

import os
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from http import HTTPStatus
from threading import Event
from typing import Any

import docker
from docker.errors import APIError, DockerException, ImageNotFound
from docker.models.containers import Container
from docker.types import LogConfig, Mount

from runscripts._common.errors import BenchError
from runscripts._common.records import MEGABYTE, Measurement, Resource
from runscripts._measure.request import Request

_PAUSE = 0.1


@contextmanager
def _engine(image: str) -> Iterator[docker.DockerClient]:
    try:
        with closing(docker.from_env()) as client:
            yield client
    except ImageNotFound as error:
        raise BenchError(f"{image}: the Docker engine has no such image; build it first") from error
    except APIError as error:
        raise BenchError(f"{image}: the Docker engine says: {error.explanation}") from error
    except (DockerException, OSError) as error:
        raise BenchError(f"{image}: cannot use the Docker engine: {error}") from error


def image_id(image: str) -> str:
    """Resolve a tag once, so that rebuilding the image cannot change a running campaign."""
    with _engine(image) as client:
        return str(client.images.get(image).id)


def _create(client: docker.DockerClient, image: str, request: Request) -> Container:
    inputs, work = str(request.scratch.inputs), str(request.scratch.work)
    memory = request.limits.memory_mb * MEGABYTE
    return client.containers.create(
        image,
        request.command,
        network_mode="none",
        mem_limit=memory,
        memswap_limit=memory,
        # The engine refuses more cores than it has.
        nano_cpus=min(request.limits.cores, client.info()["NCPU"]) * 10**9,
        mounts=[Mount(inputs, inputs, "bind", read_only=True), Mount(work, work, "bind")],
        working_dir=work,
        # We must be able to read what it writes. Root can, and keeps the image's own user.
        user=f"{os.getuid()}:{os.getgid()}" if os.getuid() else None,
        cap_drop=["ALL"],
        security_opt=["no-new-privileges"],
        log_config=LogConfig(type="json-file"),  # The engine's default may be unreadable.
    )


def _state(container: Container) -> Any:
    container.reload()
    return container.attrs["State"]


def _watch(container: Container, deadline: float, abort: Event) -> tuple[bool, int | None]:
    """Wait for the end. Return whether we had to kill the container, and its peak memory."""
    peak = 0
    while _state(container)["Running"]:
        if abort.is_set() or time.monotonic() > deadline:
            try:
                container.kill()
            except APIError as error:
                if error.status_code != HTTPStatus.CONFLICT:  # It has just ended by itself.
                    raise
            container.wait()
            return True, peak or None
        sample: Any = container.stats(stream=False, one_shot=True)
        memory = sample.get("memory_stats", {})
        peak = max(peak, memory.get("max_usage", 0), memory.get("usage", 0))
        time.sleep(_PAUSE)
    return False, peak or None


def run(request: Request, abort: Event) -> Measurement:
    assert request.image
    with _engine(request.image) as client:
        container = _create(client, request.image, request)
        try:
            container.start()
            killed, peak = _watch(container, time.monotonic() + request.limits.seconds, abort)
            state = _state(container)
            request.scratch.stdout.write_bytes(container.logs(stdout=True, stderr=False))
            request.scratch.stderr.write_bytes(container.logs(stdout=False, stderr=True))
        finally:
            container.remove(force=True, v=True)
    start, end = (datetime.fromisoformat(state[key]) for key in ("StartedAt", "FinishedAt"))
    exceeded: Resource | None = None
    if state["OOMKilled"]:
        exceeded = "memory"
    elif killed:
        exceeded = "time"
    seconds = max((end - start).total_seconds(), 0)  # The engine may note an early end first.
    return Measurement("docker", state["ExitCode"], exceeded, seconds, None, peak)
