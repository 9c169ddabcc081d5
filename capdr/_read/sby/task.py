"""Reads a job's tasks, and makes the model of one. Both belong in a worker."""

import os
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from capdr._read.btor2_text import as_written
from capdr._read.sby.files import gather
from capdr._read.sby.lines import JobText, Line, Section, UnsupportedError
from capdr._read.sby.meaning import task_model
from capdr._read.sby.script import Script
from capdr._read.sby.settings import Settings
from capdr._read.verilog.elaborate import make_model
from witness import WordModel
from witness.models import Model


def task_names(job: Path) -> list[str]:
    return [*JobText(job, None).tasks]


def tasks_to_run(job: Path, wanted: Sequence[str]) -> list[str | None]:
    """None stands for the one task of a job that names none."""
    text = JobText(job, None)
    for task in wanted:
        if task not in text.tasks and not JobText(job, task).has_task:
            known = f"the tasks are {', '.join(text.tasks)}" if text.tasks else "the job has none"
            raise Line(str(job), "").error(f"there is no task '{task}'; {known}")
    return [*dict.fromkeys(wanted or text.defaults or text.tasks)] or [None]


def task_sections(job: Path, task: str | None) -> list[Section]:
    return JobText(job, task).sections


def elaborate_task(job: Path, sections: list[Section], settings: Settings, folder: Path) -> Model:
    """Moves into the empty folder, so that names and messages have the script's short paths."""
    base = gather(job, sections, folder).resolve()
    os.chdir(folder)
    lines = [line for section in sections if section.name == "script" for line in section.lines]
    script = Script(lines, base, multiclock=settings.multiclock)
    if not find_spec("pyslang"):
        raise UnsupportedError("reading Verilog needs pyslang: install CAPDR's extra 'verilog'")
    model = task_model(make_model(script.design(job)), settings, script)
    return as_written(model, model.name, exactly=True) if isinstance(model, WordModel) else model
