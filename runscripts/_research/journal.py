"""Remembers the values of a long computation, so that the same command resumes it."""

import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Any

from runscripts._common.errors import BenchError
from runscripts._common.executor import Executor, progress_bar
from runscripts._common.files import claim_folder
from witness.text import printable

JOURNAL_FORMAT = 1
_NAME = "journal.jsonl"

Job = Callable[[], Any]
"""Can be pickled, and returns what JSON can hold."""


def _keyed(pair: tuple[str, Job]) -> tuple[str, Any]:
    return pair[0], pair[1]()


class Journal:
    def __init__(self, stream: IO[bytes], values: dict[str, Any], executor: Executor) -> None:
        self._stream = stream
        self._values = values
        self._executor = executor

    def complete(self, stage: str, jobs: Mapping[str, Job]) -> dict[str, Any]:
        """The value of each job, of which only those not yet in the journal are run."""
        keys = {name: f"{stage}/{name}" for name in jobs}
        if todo := [
            (keys[name], job) for name, job in jobs.items() if keys[name] not in self._values
        ]:
            bar = progress_bar(len(jobs), len(jobs) - len(todo), stage)
            with bar, closing(self._executor(_keyed, todo)) as results:
                for key, value in results:
                    self._values[key] = json.loads(_append(self._stream, [key, value]))[1]
                    bar.update()
        return {name: self._values[key] for name, key in keys.items()}


def _append(stream: IO[bytes], entry: object) -> str:
    line = json.dumps(entry)
    stream.write(f"{line}\n".encode())
    stream.flush()
    os.fsync(stream.fileno())
    return line


@contextmanager
def open_journal(
    folder: Path, settings: Mapping[str, Any], executor: Executor
) -> Iterator[Journal]:
    """The settings are whatever the values depend on; a resumed journal must have the same.

    Only the version may differ, so that no upgrade loses hours of work.
    """
    path, header = folder / _NAME, json.loads(json.dumps({"format": JOURNAL_FORMAT, **settings}))
    folder.mkdir(parents=True, exist_ok=True)
    if not path.exists() and any(folder.iterdir()):
        raise BenchError(f"{folder}: holds files but no {_NAME}; choose an empty folder")
    with path.open("ab") as stream:
        claim_folder(folder, stream)
        content = path.read_bytes()
        *lines, torn = content.split(b"\n")
        entries = [*map(partial(_parse, path), lines, range(1, len(lines) + 1))]
        stored = entries[0] if entries else header
        differing = [name for name in header if stored.get(name) != header[name]]
        if changed := [name for name in differing if name != "version"]:
            raise BenchError(
                f"{path}:1: '{changed[0]}' differs; restore it or choose another folder"
            )
        if differing:
            print(
                printable(
                    f"capdr-bench: warning: {path} was begun by version {stored.get('version')}, "
                    "whose search differs; its values are kept, and mixed with this version's"
                ),
                file=sys.stderr,
            )
        stream.truncate(len(content) - len(torn))
        if not entries:
            _append(stream, header)
        yield Journal(stream, dict(entries[1:]), executor)


def _parse(path: Path, line: bytes, number: int) -> Any:
    try:
        entry = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise BenchError(f"{path}:{number}: damaged: {error}") from error
    match number, entry:
        case 1, dict():
            return entry
        case _, [str(), _] if number > 1:
            return entry
    raise BenchError(f"{path}:{number}: damaged: not a line of a journal")
