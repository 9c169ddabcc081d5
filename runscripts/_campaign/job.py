"""One run: a tool on a model, then the external checker on its certificate."""

import json
import shlex
import socket
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from runscripts._campaign.checker import Check, check
from runscripts._campaign.tools import STATS_FILE, fill
from runscripts._campaign.word_limits import unreadable
from runscripts._common.errors import BenchError
from runscripts._common.files import excerpt, last_line, sha256, write_whole
from runscripts._common.models import is_word_level
from runscripts._common.records import (
    FORMAT,
    Answer,
    Certificate,
    Conditions,
    Measurement,
    Model,
    Outcome,
    Record,
    Tool,
)
from runscripts._measure import measure
from runscripts._measure.request import Request, Scratch, scratch_folder

_CERTIFICATE_FILES: dict[Answer, str] = {"sat": "certificate.sat", "unsat": "certificate.aig"}
_WORD_WITNESS = "certificate.btor2"
_GAVE_UP = (0, 30)  # The exit statuses with which model checkers say that they do not know.


@dataclass(frozen=True)
class Job:
    tool: Tool
    seed: int | None
    model: Model
    path: Path
    conditions: Conditions
    log: str  # Relative to the folder of results.
    keep_certificate: bool = False  # A rejected one is always kept, as evidence.


@dataclass(frozen=True)
class Result:
    """All that a run leaves. Only its receiver writes files, so running a job twice is harmless."""

    record: Record
    log: str
    certificate: bytes | None

    def save_files(self, folder: Path) -> None:
        log = folder / self.record.log
        write_whole(log, self.log)
        if self.certificate is not None and self.record.answer:
            suffix = Path(_certificate_files(Path(self.record.model))[self.record.answer]).suffix
            write_whole(log.with_suffix(suffix), self.certificate)


@dataclass(frozen=True)
class _Ruling:
    outcome: Outcome
    detail: str = ""
    answer: Answer | None = None
    certificate: Path | None = None
    check: Check | None = None


def _certificate_files(model: Path) -> dict[Answer, str]:
    words: dict[Answer, str] = {**_CERTIFICATE_FILES, "unsat": _WORD_WITNESS}
    return words if is_word_level(model) else _CERTIFICATE_FILES


def run_job(job: Job) -> Result:
    started = datetime.now(UTC).isoformat(timespec="seconds")
    limits, cgroups = job.conditions.limits, job.conditions.cgroups
    with scratch_folder() as scratch:
        model = scratch.add_input(job.path)
        if sha256(model) != job.model.sha256:
            raise BenchError(f"{job.path}: changed after the campaign began")
        command = [*fill(job.tool.command, job.seed, scratch), str(model)]
        command += [str(scratch.work / name) for name in _certificate_files(job.path).values()]
        run = measure(Request(command, job.tool.image, limits, cgroups, scratch, scratch.root))
        ruling = _rule(job, run, scratch)
        file = ruling.certificate
        record = Record(
            format=FORMAT,
            tool=job.tool.name,
            seed=job.seed,
            model=job.model.name,
            model_sha256=job.model.sha256,
            host=socket.gethostname(),
            started=started,
            outcome=ruling.outcome,
            answer=ruling.answer,
            detail=ruling.detail,
            run=run,
            check=ruling.check.measurement if ruling.check else None,
            certificate=Certificate(sha256(file), file.stat().st_size) if file else None,
            stats=_read_stats(scratch.work / STATS_FILE),
            log=job.log,
        )
        keep = job.keep_certificate or ruling.outcome is Outcome.REJECTED
        certificate = file.read_bytes() if file and keep else None
        return Result(record, _log(command, scratch, ruling), certificate)


def _rule(job: Job, run: Measurement, scratch: Scratch) -> _Ruling:
    if run.exceeded:
        return _Ruling(Outcome.TIMED_OUT if run.exceeded == "time" else Outcome.OUT_OF_MEMORY)
    with scratch.stdout.open(errors="replace") as lines:
        printed = {word for line in lines if (word := line.strip()) in _CERTIFICATE_FILES}
    if not printed:
        if run.status in _GAVE_UP:
            return _Ruling(Outcome.UNKNOWN)
        end = f"signal {-run.status}" if run.status < 0 else f"exit status {run.status}"
        complaint = last_line(excerpt(scratch.stderr))
        return _Ruling(Outcome.CRASHED, f"{end}: {complaint}" if complaint else end)
    if len(printed) > 1:
        return _Ruling(Outcome.REJECTED, "the tool printed both sat and unsat")
    answer: Answer = "sat" if "sat" in printed else "unsat"
    if not job.tool.certificates:
        return _Ruling(Outcome.UNCHECKED, answer=answer)
    return _certify(job, answer, scratch)


def _certify(job: Job, answer: Answer, scratch: Scratch) -> _Ruling:
    file = scratch.work / _certificate_files(job.path)[answer]
    if not file.is_file():
        return _Ruling(Outcome.REJECTED, "the tool wrote no certificate", answer)
    # Upstream's script goes by the file, not by the answer: it would accept a trace for `unsat`.
    with file.open("rb") as stream:
        is_trace = stream.readline(8).strip() in (b"1", b"sat")
    if is_trace != (answer == "sat"):
        return _Ruling(Outcome.REJECTED, f"the certificate is not one for {answer}", answer, file)
    if is_word_level(job.path) and (obstacle := unreadable(job.path, answer)):
        return _Ruling(Outcome.UNCHECKED, obstacle, answer, file)
    result = check(job.conditions, answer, job.path, file, scratch.root)
    if exceeded := result.measurement.exceeded:
        outcome, detail = Outcome.CHECKER_TIMED_OUT, f"the checker ran out of {exceeded}"
    elif result.accepted:
        outcome, detail = Outcome.CERTIFIED, ""
    else:
        outcome, detail = Outcome.REJECTED, last_line(result.output)
    return _Ruling(outcome, detail, answer, file, result)


def _read_stats(path: Path) -> dict[str, Any] | None:
    """A tool that was killed may leave no statistics, or half of them."""
    try:
        stats = json.loads(path.read_bytes(), parse_constant=lambda _: None)
    except (OSError, ValueError, RecursionError):
        return None
    return stats if isinstance(stats, dict) else None


def _log(command: list[str], scratch: Scratch, ruling: _Ruling) -> str:
    sections = {
        "command": shlex.join(command),
        "standard output": excerpt(scratch.stdout),
        "standard error": excerpt(scratch.stderr),
        "checker": ruling.check.output if ruling.check else "",
        "outcome": f"{ruling.outcome}\n{ruling.detail}",
    }
    return "".join(f"== {title}\n{text.rstrip()}\n" for title, text in sections.items() if text)
