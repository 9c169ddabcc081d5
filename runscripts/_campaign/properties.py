"""A folder of `capdr --each-property` as the models of a campaign: one for each open property."""

from collections.abc import Iterator
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from runscripts._campaign.store import Campaign
from runscripts._campaign.verdicts import Verdicts
from runscripts._common.errors import BenchError
from runscripts._common.files import sha256
from runscripts._common.records import Model
from witness.text import printable

_TABLE = "results.json"
_REACHABILITY = {"sat": "reachable", "unsat": "unreachable"}


class _Row(Struct):
    name: str
    model: str
    certificate: str | None


class _Table(Struct):
    format: Literal[1]
    properties: list[_Row]
    covers: list[_Row]


class PropertyFolder:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        try:
            self._table = msgspec.json.decode((folder / _TABLE).read_bytes(), type=_Table)
        except msgspec.DecodeError as error:
            raise BenchError(
                f"{folder / _TABLE}: damaged, or of a later version: {error}"
            ) from error
        self._open = [
            row for row in (*self._table.properties, *self._table.covers) if not row.certificate
        ]

    @staticmethod
    def is_at(path: Path) -> bool:
        """Other programs write files of that name too, so it takes a property's model as well."""
        return (path / _TABLE).is_file() and any(path.glob("[bjc][0-9]*.*"))

    def models(self) -> dict[Model, Path]:
        if not self._open:
            raise BenchError(f"{self._folder}: every property is decided already")
        paths = {row.model: (self._folder / row.model).absolute() for row in self._open}
        return {Model(name, "unknown", sha256(path)): path for name, path in paths.items()}

    def lines(self, campaign: Campaign, verdicts: Verdicts) -> Iterator[str]:
        """What the campaign has found out about each."""
        answers = {key[2]: campaign.records[key].answer for key in verdicts.solved}
        for row in self._open:
            outcome: str = answers.get(row.model) or "unknown"
            if row in self._table.covers:
                outcome = _REACHABILITY.get(outcome, outcome)
            yield printable(f"{Path(row.model).stem} {outcome} {row.name}")
