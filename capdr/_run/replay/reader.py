"""Reads a log line by line, and makes its first and last line into settings."""

import json
import os
import zlib
from base64 import b64decode
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from capdr._options import Objective, Options
from capdr._ranking.choice import RankerChoice
from capdr._ranking.fixed import FIXED_RANKERS
from capdr._ranking.weights import checked_weights
from capdr._reduce.facts import Batch
from capdr._run.job import Job
from capdr._run.replay.header import LOG_FORMAT, LOGGED_OPTIONS
from capdr._search.recipes import RECIPES
from capdr._search.task import Lemma
from capdr._version import __version__
from witness import InputError
from witness.text import MAX_BYTES, printable

_GZIP_WINDOW_BITS = 31
_READ_BYTES = 1 << 16
_LITERAL_LIMIT = 1 << 29


@dataclass(frozen=True)
class Header:
    versions: dict[str, str]
    model_name: str
    model_sha256: str
    circuit: str
    preprocessed: str
    job: Job | None
    """None if only another version has its engine."""
    options: Options
    ranker: RankerChoice


@dataclass(frozen=True)
class Footer:
    verdict: Literal["sat", "unsat"]
    certificate: str
    minimized: bool
    halt: int | None
    work: int | None
    seed: int
    data: bytes | None
    """Logs of formats 1 and 2 have neither the work nor the certificate's bytes."""


def _is_literal(value: object) -> bool:
    return type(value) is int and 0 <= value < _LITERAL_LIMIT


class LogReader:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.name = printable(os.fspath(path))
        self.line_number = 0
        self._lines = self._read_lines(Path(path))
        self.upcoming: bytes | None = next(self._lines, None)
        """The line that `take` will return, or None at the end."""

    def take(self) -> bytes:
        line, self.upcoming = self.upcoming, next(self._lines, None)
        self.line_number += 1
        return line or b""

    def parse(self, line: bytes) -> Any:
        try:
            return json.loads(line)
        except (ValueError, RecursionError):
            raise self._error("not JSON, so not part of a replay log") from None

    def take_header(self) -> Header:
        fields = self.parse(self.take())
        if not isinstance(fields, dict) or "capdr-replay" not in fields:
            raise self._error("not a replay log")
        if fields["capdr-replay"] not in range(1, LOG_FORMAT + 1):
            raise self._error(f"log format {fields['capdr-replay']!r} needs a newer CAPDR")
        try:
            return self._header(fields)
        except InputError:
            raise
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise self._error(f"the header is damaged: {error!r}") from None

    def take_footer(self) -> Footer | None:
        """None if an event comes next."""
        match self.parse(self.upcoming or b""):
            case list():
                return None
            case {
                "verdict": "sat" | "unsat" as verdict,
                "certificate": str(digest),
                "minimized": bool(done),
                "halt": int() | None as halt,
                **others,
            }:
                match {"work": None, "seed": 0, "bytes": ""} | others:
                    case {"work": int() | None as work, "seed": int(seed), "bytes": str(text)}:
                        with suppress(ValueError):
                            data = b64decode(text, validate=True) or None
                            self.take()
                            return Footer(verdict, digest, done, halt, work, seed, data)
        self.take()
        raise self._error("the last line is damaged")

    def skip_to_footer(self) -> Footer | None:
        """None if the log is truncated."""
        while self.upcoming is not None and not self.upcoming.lstrip().startswith(b"{"):
            self.take()
        return None if self.upcoming is None else self.take_footer()

    def upcoming_facts(self) -> list[Batch]:
        """The facts of the next line, if it has some. The line is left to be taken."""
        if not self.upcoming or b'"facts"' not in self.upcoming:
            return []
        with suppress(TypeError, ValueError, RecursionError):
            _, pairs = json.loads(self.upcoming)
            batches = [Batch((*place,), [*map(tuple, clauses)]) for place, clauses in pairs]
            literals = (lit for batch in batches for clause in batch.clauses for lit in clause)
            if all(map(_is_literal, literals)):
                return batches
        self.take()
        raise self._error("the facts are damaged")

    def upcoming_imports(self) -> list[Lemma]:
        """The lemmas of the next line, if that is an import. The line is left to be taken."""
        if not self.upcoming or b'"import"' not in self.upcoming:
            return []
        with suppress(TypeError, ValueError, RecursionError):
            _, pairs = json.loads(self.upcoming)
            lemmas = [(frame, [*literals]) for frame, literals in pairs]
            # Every frame so far has had a line, and every further one has a lemma.
            frames = range(1, self.line_number + len(lemmas) + 1)
            if all(
                type(frame) is int and frame in frames and all(map(_is_literal, cube))
                for frame, cube in lemmas
            ):
                return lemmas
        self.take()
        raise self._error("the imported lemmas are damaged")

    def _header(self, fields: dict[str, Any]) -> Header:
        settings = {option: fields["options"][option] for option in LOGGED_OPTIONS}
        options = Options(**settings, objective=Objective(*fields.get("objective", ())))
        versions, job = dict(fields["versions"]), None
        if fields["engine"] in RECIPES or versions.get("capdr") == __version__:
            seed, levels = fields.get("seed", options.seed), fields.get("levels", [0])
            job = Job(RECIPES[fields["engine"]], Options(seed=seed).seed, (*map(int, levels),))
        if fields["weights"] is not None:
            ranker = RankerChoice.linear(checked_weights(fields["weights"], self.name))
        elif (ranker := RankerChoice(fields["ranker"])).name not in FIXED_RANKERS:
            raise KeyError(ranker.name)
        model = fields["model"]
        texts = (model["name"], model["sha256"], model["circuit"], fields["preprocessed"])
        name, sha256, circuit, preprocessed = map(str, texts)
        return Header(versions, name, sha256, circuit, preprocessed, job, options, ranker)

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self.name}: line {self.line_number}: {printable(cause)}")

    def _read_lines(self, path: Path) -> Iterator[bytes]:
        """What follows the last line break was torn off, and is ignored."""
        rest = b""
        for text in self._inflate(path):
            *lines, rest = (rest + text).split(b"\n")
            if len(rest) > MAX_BYTES:
                raise self._error("the next line exceeds the size limit")
            yield from lines

    def _inflate(self, path: Path) -> Iterator[bytes]:
        member = zlib.decompressobj(_GZIP_WINDOW_BITS)
        try:
            with path.open("rb") as stream:
                while data := member.unused_data or stream.read(_READ_BYTES):
                    if member.eof:
                        member = zlib.decompressobj(_GZIP_WINDOW_BITS)
                    yield member.decompress(data)
        except OSError as error:
            raise InputError(f"{self.name}: cannot read: {error.strerror}") from None
        except zlib.error as error:
            place = f"{self.name}: after line {self.line_number}"
            raise InputError(f"{place}: not a replay log, or a damaged one: {error}") from None
