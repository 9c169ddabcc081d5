"""What only the one-file binary promises."""

import os
import shutil
from pathlib import Path

import pytest
from circuits import counter
from tools import CAPDR, CONFORMANCE, EXAMPLE, answer, capdr, in_own_mounts, save

pytestmark = pytest.mark.skipif("CAPDR_BINARY" not in os.environ, reason="needs CAPDR_BINARY")


def test_it_runs_in_a_root_without_libraries(tmp_path):
    for folder in ("tmp", "proc", "dev"):
        Path(folder).mkdir()
    shutil.copy(*CAPDR, "capdr")
    shutil.copy(EXAMPLE, "tmp/sûr.aag")
    save(counter(4, 11), tmp_path / "tmp/unsafe.aig")
    mounts = "mount --rbind /proc proc && mount --rbind /dev dev"
    command = [shutil.which("chroot") or "/usr/sbin/chroot", ".", "/capdr"]
    assert answer(in_own_mounts(mounts, *command, "/tmp/sûr.aag", "/tmp/w.xz")) == (20, "unsat\n")
    result = in_own_mounts(mounts, *command, "/tmp/unsafe.aig", "--engine", "bmc")
    assert answer(result) == (10, "sat\n")
    shutil.copy(CONFORMANCE / "word_counter_unsat.btor2", "tmp/words")
    assert answer(in_own_mounts(mounts, *command, "/tmp/words")) == (20, "unsat\n")
    left = {path.name for path in Path("tmp").iterdir()}
    assert left == {"sûr.aag", "unsafe.aig", "w.xz", "words"}


@pytest.mark.parametrize("name", ["missing", "a b:c$d"])
def test_any_temporary_folder_will_do(name, tmp_path):
    Path("a b:c$d").mkdir()
    result = capdr(EXAMPLE, env={**os.environ, "TMPDIR": str(tmp_path / name)})
    assert answer(result) == (20, "unsat\n")
