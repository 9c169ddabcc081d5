"""Every kind of path that a certificate or the verdict may be sent to."""

import gzip
import json
import lzma
import os
import resource
import signal
import stat
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from circuits import counter, pigeonhole
from tools import CAPDR, EXAMPLE, answer, capdr, in_own_mounts, refusal, save

from witness import Circuit

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("path", ["no/such/folder", ".", "model.aig", "x" * 300])
def test_unwritable_path_is_reported_before_solving(path, tmp_path):
    model = save(pigeonhole(), tmp_path / "model.aig")
    assert f"{path}: cannot write" in refusal(capdr(model, "trace", path))
    assert list(tmp_path.iterdir()) == [model]


def test_links_and_devices_are_written_through(tmp_path):
    (tmp_path / "link").symlink_to("target")
    os.mkfifo("pipe")
    with ThreadPoolExecutor(1) as pool:
        piped = pool.submit((tmp_path / "pipe").read_text)
        assert answer(capdr(EXAMPLE, "link", "--stats", "pipe")) == (20, "unsat\n")
    assert json.loads(piped.result())["result"] == "unsat"
    assert stat.S_ISFIFO((tmp_path / "pipe").stat().st_mode)
    assert (tmp_path / "target").read_bytes().startswith(b"aig ")


@pytest.mark.skipif("CAPDR_BINARY" in os.environ, reason="the binary could not unpack itself")
def test_full_disk_leaves_earlier_files_whole(tmp_path):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))

    (old := tmp_path / "witness").write_text("earlier")
    result = capdr(EXAMPLE, "witness", "--invariant", "invariant", preexec_fn=limit_file_size)
    assert "witness: cannot write" in refusal(result)
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "earlier")


def test_circuits_are_compressed_as_their_names_say_and_traces_never(tmp_path):
    capdr(EXAMPLE, "w.aag.gz", "--keep-aiger", "m.aig.xz", "--invariant", "i", "--replay-log", "l")
    capdr("minimize", EXAMPLE, "i", "j", "--witness", "small.gz")
    capdr("replay", EXAMPLE, "l", "again.gz")
    capdr(save(counter(2, 3), tmp_path / "unsafe"), "trace.gz")
    assert lzma.decompress(Path("m.aig.xz").read_bytes()).startswith(b"aig ")
    starts = [
        gzip.decompress(Path(f"{n}.gz").read_bytes())[:3] for n in ("w.aag", "small", "again")
    ]
    assert starts == [b"aag", b"aig", b"aag"]
    assert Path("trace.gz").read_text().startswith("1\nb0\n")
    assert capdr("check", "m.aig.xz", "w.aag.gz").stderr == ""
    warnings = capdr("check", Path("m.aig.xz").rename("m"), Path("w.aag.gz").rename("w")).stderr
    assert warnings.count("suffix does not match") == 2


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link", "out"])
def test_standard_output_can_take_a_file_and_the_verdict(name, tmp_path):
    Path("link").symlink_to("/dev/stdout")
    with Path("out").open("w") as stream:
        subprocess.run([*CAPDR, save(Circuit(bads=[1]), tmp_path / "m"), name], stdout=stream)
    assert Path("out").read_text() == "1\nb0\n\n\n.\nsat\n"


def test_another_descriptor_keeps_its_position():
    with Path("out").open("wb", buffering=0) as stream:
        stream.write(b"before\n")
        capdr(EXAMPLE, "--invariant", f"/dev/fd/{stream.fileno()}", pass_fds=[stream.fileno()])
        stream.write(b"after\n")
    assert Path("out").read_text() == "before\nc capdr-invariant 1\np cnf 3 1\n-1 -2 0\nafter\n"


def test_full_device_gives_no_verdict():
    assert "No space left" in refusal(capdr(EXAMPLE, "/dev/full"))


@pytest.mark.parametrize("words", [[EXAMPLE], ["sby", EXAMPLE], ["--version"]])
def test_full_standard_output_gets_one_line(words):
    with Path("/dev/full").open("w") as full:
        result = subprocess.run([*CAPDR, *words], stdout=full, stderr=subprocess.PIPE, text=True)
    expected = "capdr: standard output: cannot write: No space left on device\n"
    assert (result.returncode, result.stderr) == (1, expected)


def test_full_standard_error_costs_nothing():
    with Path("/dev/full").open("w") as full:
        command = [*CAPDR, EXAMPLE, "--print-invariant"]
        result = subprocess.run(command, stdout=subprocess.PIPE, stderr=full, text=True)
    assert answer(result) == (20, "unsat\n")


def test_a_pipe_without_a_reader_yields_to_the_time_limit():
    os.mkfifo("pipe")
    result = capdr(EXAMPLE, "pipe", "--stats", "stats", "--time-limit", 3)
    assert answer(result) == (0, "unknown\n")
    assert "time limit" in result.stderr


def test_a_pipe_without_a_reader_yields_to_a_signal(tmp_path):
    os.mkfifo("pipe")
    command = [*CAPDR, EXAMPLE, "pipe", "--stats", "stats"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        while not any(draft.exists() and draft.stat().st_size for draft in tmp_path.glob(".*")):
            assert process.poll() is None
            time.sleep(0.05)
        process.send_signal(signal.SIGTERM)
        stdout, stderr = process.communicate(timeout=60)
    assert (process.returncode, stdout) == (0, b"unknown\n")
    assert b"SIGTERM, and nothing reads it" in stderr
    assert [path.name for path in tmp_path.iterdir()] == ["pipe"]


@pytest.mark.parametrize("folder_options", ["rw", "ro"])
def test_a_bind_mounted_file_is_overwritten(folder_options, tmp_path):
    Path("folder").mkdir()
    Path("folder/witness").touch()
    Path("real").write_text("longer than any witness\n" * 100)
    mounts = f"mount --bind -o {folder_options} folder folder && mount --bind real folder/witness"
    assert answer(in_own_mounts(mounts, *CAPDR, EXAMPLE, "folder/witness")) == (20, "unsat\n")
    assert answer(capdr("check", EXAMPLE, "real")) == (0, "unsat\n")
    assert b"longer" not in Path("real").read_bytes()
    assert [path.name for path in Path("folder").iterdir()] == ["witness"]
