"""Gathers a task's files in one folder, in which its script is read."""

import os
import shutil
from pathlib import Path, PurePath

from capdr._read.sby.lines import Line, Section


def gather(job: Path, sections: list[Section], folder: Path) -> Path:
    """Returns the folder that the paths of `[files]` start from.

    That is the job's own, or the working directory if only that has them all.
    """
    listed = [line for section in sections if section.name == "files" for line in section.lines]
    copies = [(line, *_names(line)) for line in listed]
    bases = (job.parent, Path())
    complete = (base for base in bases if all(os.path.exists(base / c[2]) for c in copies))  # noqa: PTH110
    base = next(complete, job.parent)
    for section in (section for section in sections if section.name == "file"):
        text = "".join(f"{line.text}\n" for line in section.lines)
        try:
            _target(section.header, folder, section.argument).write_text(text, "utf-8")
        except (OSError, UnicodeError) as error:
            raise section.header.error(f"cannot make the file: {_cause(error)}") from None
    for line, name, source in copies:
        try:
            if (base / source).is_dir():
                shutil.copytree(base / source, _target(line, folder, name), dirs_exist_ok=True)
            else:
                shutil.copyfile(base / source, _target(line, folder, name))
        except OSError as error:
            raise line.error(f"cannot read {base / source}: {_cause(error)}") from None
    return base


def _names(line: Line) -> tuple[str, str]:
    """The file's name in the folder, and where it comes from."""
    *name, source = line.text.split()
    if len(name) > 1 or "\0" in line.text:
        raise line.error("expected a path, or a new name and a path")
    source = os.path.expandvars(os.path.expanduser(source))  # noqa: PTH111
    return name[0] if name else PurePath(source).name or ".", source


def _target(line: Line, folder: Path, name: str) -> Path:
    if not name or "\0" in name or PurePath(name).is_absolute() or ".." in PurePath(name).parts:
        raise line.error(f"the name of a file must be a relative path without '..', not '{name}'")
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    return folder / name


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)
