"""What the supervisor is asked to run, and the folder that it runs in."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from runscripts._common.files import plain_name
from runscripts._common.records import Limits


class Scratch:
    """The files of one command. A container sees `inputs` and `work` under the same paths."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.inputs = root / "inputs"
        self.work = root / "work"
        self.temporary = root / "tmp"
        self.stdout = root / "stdout"
        self.stderr = root / "stderr"

    def add_input(self, source: Path) -> Path:
        """Hand over a copy: no command can spoil the original, and none pays for a cold cache."""
        copy = self.inputs / plain_name(source.name)
        shutil.copyfile(source, copy)
        copy.chmod(0o444)
        return copy


@contextmanager
def scratch_folder(parent: Path | None = None) -> Iterator[Scratch]:
    with tempfile.TemporaryDirectory(
        prefix="capdr-bench-", dir=parent, ignore_cleanup_errors=True
    ) as name:
        scratch = Scratch(Path(name).absolute())
        for folder in (scratch.inputs, scratch.work, scratch.temporary):
            folder.mkdir()
            folder.chmod(0o777)  # For an image's own user; the private root keeps others out.
        yield scratch


@dataclass(frozen=True)
class Request:
    command: list[str]
    image: str | None
    limits: Limits
    cgroups: bool
    scratch: Scratch
    outermost: Path  # The folder to delete if the caller dies and cannot do so itself.
