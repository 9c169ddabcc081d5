"""A campaign's folder: its manifest, and a journal with one line for each finished run."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

import msgspec

from runscripts._campaign.tools import seeds_of
from runscripts._common.errors import BenchError
from runscripts._common.files import PARTIAL_SUFFIX, claim_folder, write_whole
from runscripts._common.records import Manifest, Record, decode, encode

_MANIFEST, _JOURNAL = "campaign.json", "records.jsonl"

RunKey = tuple[str, int | None, str]  # Tool, seed and model.


@dataclass(frozen=True)
class Campaign:
    folder: Path
    manifest: Manifest
    records: dict[RunKey, Record]

    def append(self, record: Record) -> None:
        journal = self.folder / _JOURNAL
        try:
            with journal.open("a") as stream:
                stream.write(encode(record))
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise BenchError(f"{journal}: {error.strerror}") from error
        self.records[record.tool, record.seed, record.model] = record


def planned_runs(manifest: Manifest) -> list[RunKey]:
    """Tools take turns on each model, and in going first, so that they share the noise."""
    entrants = [(tool.name, s) for tool in manifest.tools for s in seeds_of(tool, manifest.seeds)]
    return [
        (*entrants[(index + turn) % len(entrants)], model.name)
        for index, model in enumerate(manifest.models)
        for turn in range(len(entrants))
    ]


def read_campaign(folder: Path) -> Campaign:
    path, journal = folder / _MANIFEST, folder / _JOURNAL
    if not path.is_file():
        raise BenchError(f"{folder}: not a campaign: it has no {_MANIFEST}")
    manifest = decode(path.read_bytes(), Manifest, str(path))
    open_runs = set(planned_runs(manifest))
    records: dict[RunKey, Record] = {}
    # What follows the last line break is a record that was torn, or is being written just now.
    for number, line in enumerate(journal.read_bytes().split(b"\n")[:-1], 1):
        record = decode(line, Record, f"{journal}:{number}")
        key = (record.tool, record.seed, record.model)
        if key not in open_runs:
            cause = "repeats an earlier run" if key in records else "is no run of this campaign"
            raise BenchError(f"{journal}:{number}: {record.tool} on {record.model} {cause}")
        open_runs.remove(key)
        records[key] = record
    return Campaign(folder, manifest, records)


@contextmanager
def open_campaign(folder: Path, manifest: Manifest) -> Iterator[Campaign]:
    """Begin or resume the campaign in `folder`, and keep other campaigns out meanwhile."""
    folder.mkdir(parents=True, exist_ok=True)
    path, journal = folder / _MANIFEST, folder / _JOURNAL
    if not path.exists():
        names = {entry.name for entry in folder.iterdir()} - {_MANIFEST + PARTIAL_SUFFIX}
        if names - {_JOURNAL} or (names and journal.stat().st_size):
            raise BenchError(f"{folder}: holds files but no {_MANIFEST}; choose an empty folder")
    with journal.open("ab") as lock:
        claim_folder(folder, lock)
        if not path.exists():
            write_whole(path, encode(manifest, indent=1))
        campaign = read_campaign(folder)
        old, new = msgspec.to_builtins(campaign.manifest), msgspec.to_builtins(manifest)
        if change := next(_changes(old, new, ""), None):
            raise BenchError(f"{path}: {change}; restore that, or choose another folder")
        lock.truncate(journal.read_bytes().rfind(b"\n") + 1)
        yield campaign


def _changes(old: Any, new: Any, place: str) -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            yield from _changes(old[key], new[key], f"{place}.{key}")
    elif isinstance(old, list) and isinstance(new, list):
        for index, pair in enumerate(zip_longest(old, new)):
            yield from _changes(pair[0], pair[1], f"{place}[{index}]")
    elif old != new:
        yield f"{place[1:]} was {_brief(old)} and is now {_brief(new)}"


def _brief(value: Any) -> str:
    if isinstance(value, dict):
        value = value.get("name", "present")
    return "absent" if value is None else json.dumps(value)
