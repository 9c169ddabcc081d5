"""Tables as aligned text and as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from runscripts._campaign.store import Campaign, planned_runs
from runscripts._campaign.verdicts import Verdicts

_FORMULA_STARTS = ("=", "+", "-", "@")
_RUN_COLUMNS = (
    *("model", "tool", "seed", "expected", "answer", "outcome", "solved", "contradiction"),
    *(
        "seconds",
        "cpu_seconds",
        "peak_bytes",
        "check_seconds",
        "certificate_bytes",
        "detail",
        "log",
    ),
)


def as_text(rows: Sequence[Sequence[str]]) -> str:
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    return "\n".join(
        "  ".join([name.ljust(first), *map(str.rjust, numbers, others)]) for name, *numbers in rows
    )


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    stream = io.StringIO()
    csv.writer(stream).writerows(map(_cell, row) for row in rows)
    return stream.getvalue()


def _cell(value: object) -> object:
    """Keep a spreadsheet from evaluating a model's name or a tool's message."""
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS):
        return "'" + value
    return round(value, 4) if isinstance(value, float) else value


def run_rows(campaign: Campaign, verdicts: Verdicts) -> Iterator[Sequence[object]]:
    """Yield a header and one row for each run, with a column for each scalar statistic."""
    expected = {model.name: model.expected for model in campaign.manifest.models}
    statistics = sorted(
        {
            name
            for record in campaign.records.values()
            for name, value in (record.stats or {}).items()
            if not isinstance(value, dict | list)
        }
    )
    yield *_RUN_COLUMNS, *(f"stats.{name}" for name in statistics)
    for key in planned_runs(campaign.manifest):
        if record := campaign.records.get(key):
            yield (
                *(record.model, record.tool, record.seed, expected[record.model]),
                *(record.answer, record.outcome),
                *(int(key in verdicts.solved), int(key in verdicts.contradictory)),
                *(record.run.seconds, record.run.cpu_seconds, record.run.peak_bytes),
                record.check.seconds if record.check else None,
                record.certificate.bytes if record.certificate else None,
                *(record.detail, record.log),
                *map((record.stats or {}).get, statistics),
            )
