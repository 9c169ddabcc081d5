"""Find the external checker, and hand it a certificate."""

import os
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from runscripts._campaign import bare_check, bare_word_check
from runscripts._campaign.tools import ask_version, find_image
from runscripts._common.errors import BenchError
from runscripts._common.files import excerpt, last_line, plain_name
from runscripts._common.models import is_word_level
from runscripts._common.records import Answer, Checker, Conditions, Limits, Measurement
from runscripts._measure import measure
from runscripts._measure.request import Request, Scratch, scratch_folder
from witness.text import read_bytes

_ADVICE = (
    "build Certifaiger from https://github.com/Froleyks/certifaiger, then put its bin folder on "
    "PATH or pass --checker FOLDER, or build its Dockerfile and pass --checker docker:IMAGE"
)
# One latch that is bad when set. Each circuit serves as its own witness.
_STAYS_CLEAR = "aag 1 0 1 0 0 1\n2 2\n2\n"
_TOGGLES = "aag 1 0 1 0 0 1\n2 3\n2\n"
_WORD_LATCH = (
    "1 sort bitvec 1\n2 zero 1\n3 state 1\n4 init 1 3 2\n5 bad 3\n6 not 1 3\n7 next 1 3 {}\n"
)
_AIGER_TRIALS = "trial.aag", _STAYS_CLEAR, _TOGGLES
_WORD_TRIALS = "trial.btor2", _WORD_LATCH.format(3), _WORD_LATCH.format(6)
_TRIAL_LIMITS = Limits(seconds=60, memory_mb=2000, cores=16)


@dataclass(frozen=True)
class Check:
    measurement: Measurement
    output: str

    @property
    def accepted(self) -> bool:
        return self.measurement.status == 0 and not self.measurement.exceeded


def find_checker(spelling: str | None) -> Checker:
    """Resolve --checker (a script, a folder or docker:IMAGE), or else search PATH."""
    if spelling and (image := find_image(spelling)):
        checker = Checker("image", image, None)
    elif spelling and Path(spelling).is_file():
        checker = _script(Path(spelling))
    elif spelling and not Path(spelling).is_dir():
        raise BenchError(f"{spelling}: no such file or folder; {_ADVICE}")
    else:
        checker = _search(spelling)
    _try_out(checker, *_AIGER_TRIALS)
    return checker


def find_word_checker(spelling: str | None) -> Checker:
    """btorsim and Cerbtora, in the folder that --checker names or else on PATH."""
    folders = [spelling] if spelling and Path(spelling).is_dir() else []
    search_path = os.pathsep.join([*folders, *os.get_exec_path()])
    paths = []
    for name in bare_word_check.TOOLS:
        if not (path := shutil.which(name, path=search_path)):
            sources = "https://github.com/hwmcc/btor2tools and https://github.com/Froleyks/cerbtora"
            raise BenchError(f"no external checker for BTOR2: PATH lacks {name}; build {sources}")
        paths.append(Path(path).absolute())
    homes = os.pathsep.join(dict.fromkeys(str(path.parent) for path in paths))
    checker = Checker("tools", homes, ask_version([str(paths[-1])]))
    _try_out(checker, *_WORD_TRIALS)
    return checker


def _script(path: Path) -> Checker:
    path = path.resolve()
    certifaiger = shutil.which("certifaiger", path=path.parent)
    if not certifaiger:
        raise BenchError(f"{path}: not Certifaiger's check script: no certifaiger lies beside it")
    return Checker("script", str(path), ask_version([certifaiger]))


def _search(folder: str | None) -> Checker:
    script = shutil.which("check", path=folder)
    # Many programs are called `check`; upstream's has its helpers beside it.
    if script and Path(script).resolve().with_name("check_unsat").exists():
        return _script(Path(script))
    found = {name: path for name in bare_check.TOOLS if (path := shutil.which(name, path=folder))}
    if missing := [name for name in bare_check.TOOLS if name not in found]:
        raise BenchError(
            f"no external checker: {folder or 'PATH'} lacks {', '.join(missing)}; {_ADVICE}"
        )
    homes = {Path(path).absolute().parent for path in found.values()}
    searched = (Path(entry).absolute() for entry in ([folder] if folder else os.get_exec_path()))
    search_path = os.pathsep.join(dict.fromkeys(str(home) for home in searched if home in homes))
    version = ask_version([str(Path(found["certifaiger"]).absolute())])
    return Checker("tools", search_path, version)


def _try_out(checker: Checker, name: str, safe: str, unsafe: str) -> None:
    """A broken installation must not pass for a verdict on every certificate of a campaign."""
    conditions = Conditions(_TRIAL_LIMITS, _TRIAL_LIMITS, False, checker, checker)
    for circuit, valid in ((safe, True), (unsafe, False)):
        with scratch_folder() as scratch:
            model = scratch.work / name
            model.write_text(circuit)
            result = check(conditions, "unsat", model, model, scratch.root)
        if result.accepted != valid:
            fault = "rejects a valid" if valid else "accepts an invalid"
            raise BenchError(
                f"{checker.location}: this checker {fault} witness: {last_line(result.output)}"
            )


def check(
    conditions: Conditions, answer: Answer, model: Path, certificate: Path, parent: Path
) -> Check:
    """Run the checker in a fresh folder below `parent`, apart from what the tool has touched."""
    checker = conditions.word_checker if is_word_level(model) else conditions.checker
    assert checker
    program = (
        ["-I", bare_word_check.__file__] if is_word_level(model) else ["-IS", bare_check.__file__]
    )
    command = {
        # Upstream's scripts would take further limits from these two variables.
        "script": ["env", "-u", "TIME", "-u", "SPACE", checker.location],
        "tools": [sys.executable, *program, checker.location, answer],
        "image": [],
    }[checker.kind]
    image = checker.location if checker.kind == "image" else None
    with scratch_folder(parent) as scratch:
        command += [str(_plain_copy(model, scratch)), str(scratch.add_input(certificate))]
        measurement = measure(
            Request(command, image, conditions.check_limits, conditions.cgroups, scratch, parent)
        )
        output = excerpt(scratch.stdout) + excerpt(scratch.stderr)
    if not measurement.exceeded and measurement.status in (bare_check.BROKEN, 126, 127):
        raise BenchError(f"{checker.location}: the checker cannot run: {last_line(output)}")
    return Check(measurement, output)


def _plain_copy(model: Path, scratch: Scratch) -> Path:
    """The checkers decompress by suffix and through gzip, but read the header without."""
    copy = scratch.inputs / re.sub(r"(\.gz|\.xz)+$", "", f"model-{plain_name(model.name)}")
    copy.write_bytes(read_bytes(model))
    copy.chmod(0o444)
    return copy
