"""The folder that holds a model, a certificate and a waveform for each result."""

import json
import os
import re
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from capdr._read.btor2_text import btor2_text
from capdr._run.result import Result
from capdr._system.output import OutputError, ensure_writable, reporting, write_all
from witness import Circuit
from witness.writer import format_aiger

_TABLE = "results.json"
_FORMAT = 1
_OWN_FILE = re.compile(r"([bjc]\d+|all)\.(vcd|trace|(witness\.)?(aig|btor2))")
_SECONDS_BETWEEN_TABLES = 1.0


class ResultsFolder:
    """At any moment it holds files of one run only, and the table names none that is missing."""

    def __init__(self, path: Path, inputs: Sequence[Path] = ()) -> None:
        """Raises OutputError. It leaves an earlier run's files until `clear`."""
        self.path = path
        self._rows: dict[str, dict[str, dict[str, object]]] = {"properties": {}, "covers": {}}
        self._witnesses: dict[bytes, Path] = {}
        self._table_due = 0.0
        with reporting(path):
            path.mkdir(parents=True, exist_ok=True)
            if any(path.iterdir()) and not (path / _TABLE).exists():
                raise OutputError(path, f"it holds files but no {_TABLE}; choose an empty folder")
            self._earlier = [each for each in path.iterdir() if _OWN_FILE.fullmatch(each.name)]
        for each in (path / _TABLE, *self._earlier):
            ensure_writable(each, *inputs)

    def clear(self) -> None:
        self.write_table()
        while self._earlier:
            with reporting(stale := self._earlier.pop()):
                stale.unlink(missing_ok=True)

    def open(self, result: Result, model: bytes) -> None:
        """Adds the row and the model of a result that is still unknown."""
        assert result.model
        write_all({self.path / result.model.name: model})
        self._set_row(result, None)

    def settle(self, result: Result, waveform: str | None) -> None:
        assert result.model
        stem, _, suffix = result.model.name.partition(".")
        name = f"{stem}.trace" if result.verdict == "sat" else f"{stem}.witness.{suffix}"
        if waveform:
            write_all({self.path / f"{stem}.vcd": waveform.encode()})
        if result.certificate:
            self._store(self.path / name, result.certificate, may_share=result.verdict == "unsat")
        self._set_row(result, name if result.certificate else None)
        if time.monotonic() >= self._table_due:
            self.write_table()

    def keep_whole(self, result: Result) -> None:
        """A result that is about all properties together."""
        if isinstance(model := result.model, Circuit):
            name, data = "all.aig", format_aiger(model, binary=True)
        elif model:
            name, data = "all.btor2", btor2_text(model)
        else:
            return
        result = replace(result, model=replace(model, name=name))
        self.open(result, data)
        self.settle(result, result.waveform() if result.verdict == "sat" else None)
        self.write_table()

    def write_table(self) -> None:
        table = {"format": _FORMAT, **{key: [*rows.values()] for key, rows in self._rows.items()}}
        write_all({self.path / _TABLE: f"{json.dumps(table, indent=2)}\n".encode()})
        self._table_due = time.monotonic() + _SECONDS_BETWEEN_TABLES

    def _store(self, path: Path, certificate: bytes, *, may_share: bool) -> None:
        """Hundreds of properties may have one large witness, so theirs are links to one file."""
        if may_share and (first := self._witnesses.setdefault(certificate, path)) != path:
            with suppress(OSError):
                os.link(first, path)
                return
        write_all({path: certificate})

    def _set_row(self, result: Result, certificate: str | None) -> None:
        assert result.model
        subject, file = result.subject, result.model.name
        rows = self._rows["covers" if subject and subject.kind == "cover" else "properties"]
        name = subject.name if subject else "all assertions"
        files = {"model": file, "certificate": certificate}
        rows[file] = {"name": name, **files, "statistics": result.statistics}
