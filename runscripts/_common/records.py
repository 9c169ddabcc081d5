"""What is stored about a campaign and its runs. The JSON form of these types is public."""

import json
from enum import StrEnum
from typing import Annotated, Any, Literal, TypeVar

import msgspec
from msgspec import Meta, Struct

from runscripts._common.errors import BenchError

FORMAT = 1
MEGABYTE = 1_000_000

Answer = Literal["sat", "unsat"]
Expectation = Literal["sat", "unsat", "unknown", "error"]
Resource = Literal["time", "memory"]
Limiter = Literal["runexec", "rlimits", "docker"]


class Outcome(StrEnum):
    CERTIFIED = "certified"
    REJECTED = "rejected"
    CHECKER_TIMED_OUT = "checker timed out"
    TIMED_OUT = "timed out"
    OUT_OF_MEMORY = "out of memory"
    CRASHED = "crashed"
    UNKNOWN = "unknown"
    UNCHECKED = "unchecked"  # The tool writes no certificates, or no checker reads the model.


class Limits(Struct, frozen=True):
    seconds: Annotated[float, Meta(gt=0, le=1e9)]
    memory_mb: int
    cores: int


class Tool(Struct, frozen=True):
    name: str
    command: list[str]  # For an image, the arguments of its entry point.
    image: str | None
    certificates: bool
    version: str | None
    sha256: str  # Of the executable, or the image's identifier.


class Checker(Struct, frozen=True):
    kind: Literal["script", "tools", "image"]
    location: str  # The script, the search path of the tools, or the image's identifier.
    version: str | None


class Model(Struct, frozen=True):
    name: str
    expected: Expectation
    sha256: str


class Conditions(Struct, frozen=True):
    """What all runs of a campaign have in common."""

    limits: Limits
    check_limits: Limits
    cgroups: bool
    checker: Checker | None
    word_checker: Checker | None = None  # btorsim and Cerbtora, if there are BTOR2 models.


class Manifest(Struct, frozen=True):
    format: int
    conditions: Conditions
    tools: Annotated[list[Tool], Meta(min_length=1)]
    seeds: list[int]
    models: Annotated[list[Model], Meta(min_length=1)]


class Measurement(Struct, frozen=True):
    limiter: Limiter
    status: int  # Negative: the signal that ended the process.
    exceeded: Resource | None
    seconds: Annotated[float, Meta(ge=0, le=2e9)]
    cpu_seconds: float | None
    peak_bytes: int | None


class Certificate(Struct, frozen=True):
    sha256: str
    bytes: int


class Record(Struct, frozen=True):
    format: int
    tool: str
    seed: int | None
    model: str
    model_sha256: str
    host: str
    started: str
    outcome: Outcome
    answer: Answer | None
    detail: str
    run: Measurement
    check: Measurement | None
    certificate: Certificate | None
    stats: dict[str, Any] | None
    log: str


Stored = TypeVar("Stored", Manifest, Record)


def encode(value: Manifest | Record, indent: int | None = None) -> str:
    return json.dumps(msgspec.to_builtins(value), indent=indent) + "\n"


def decode(content: bytes, kind: type[Stored], place: str) -> Stored:
    try:
        value = json.loads(content)
        if isinstance(value, dict) and value.get("format", FORMAT) != FORMAT:
            raise BenchError(
                f"{place}: has format {value['format']}, but this version reads format {FORMAT}"
            )
        return msgspec.convert(value, kind)
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        raise BenchError(f"{place}: damaged: {error}") from error
