"""Packs the binary with its description, licences and checksums.

Usage: archive.py BINARY UNPACKED_FOLDER PYTHON_SAT_SDIST
"""

import hashlib
import io
import platform
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
from collections.abc import Iterator
from importlib.metadata import distribution, version
from pathlib import Path

_HERE = Path(__file__).parent
# nanobind's licence also covers its back end, which pyslang needs.
_DISTRIBUTIONS = (
    "bitwuzla",
    "capdr",
    "click",
    "nanobind",
    "nuitka",
    "pyslang",
    "python-sat",
    "pyvcd",
)
_COMMON_LICENCES = Path("/usr/share/common-licenses")
# Debian's Python or the launcher has these linked in, so the unpacked folder does not show them.
_STATIC_LIBRARIES = ("libexpat.so.1", "libzstd.a")


def _python_licences() -> Iterator[tuple[str, bytes]]:
    yield "python/LICENSE.txt", Path(sysconfig.get_path("stdlib"), "LICENSE.txt").read_bytes()
    for name in _DISTRIBUTIONS:
        files = [file for file in distribution(name).files or () if "licenses" in file.parts]
        if not files:
            sys.exit(f"{name} is installed without its licence")
        yield from ((f"{name}/{file.name}", file.read_binary()) for file in files)


def _solver_licences(sdist: Path) -> Iterator[tuple[str, bytes]]:
    """python-sat's wheel links many solvers, whose licences are only in its source archive."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.unpack_archive(sdist, folder)
        for packed in sorted(Path(folder).glob("*/solvers/*")):
            if packed.suffix not in (".gz", ".zip"):
                continue
            solver = packed.name.partition(".")[0]
            shutil.unpack_archive(packed, source := Path(folder, "unpacked", solver))
            licences = [*source.rglob("LICEN[CS]E*"), *source.rglob("licence*")]
            for path in sorted(licences):
                yield f"python-sat/{solver}/{path.relative_to(source)}", path.read_bytes()
            if not licences:  # Then the terms are in the sources.
                yield f"python-sat/{packed.name}", packed.read_bytes()


def _system_licences(folder: Path) -> Iterator[tuple[str, bytes]]:
    bundled = [path.name for path in folder.glob("lib*.so*") if "python" not in path.name]
    for library in sorted({*bundled, *_STATIC_LIBRARIES}):
        owners = subprocess.check_output(["dpkg-query", "--search", f"*/{library}"], text=True)
        package = owners.partition(":")[0]
        yield f"{package}/copyright", Path("/usr/share/doc", package, "copyright").read_bytes()
    # Those of the C++ runtime and of glibc refer to these, and Bitwuzla's wheel links GMP and MPFR.
    for name in ("GPL-3", "LGPL-2.1", "LGPL-3"):
        yield name, (_COMMON_LICENCES / name).read_bytes()


def _pack(binary: Path, folder: Path, sdist: Path) -> Path:
    release = version("capdr")
    description = (_HERE / "description.txt").read_text().format(version=release)
    files = {"capdr": binary.read_bytes(), "README.txt": description.encode()}
    for name, text in (*_python_licences(), *_solver_licences(sdist), *_system_licences(folder)):
        files[f"licences/{name}"] = text
    sums = [f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in files.items()]
    files["SHA256SUMS"] = "".join(sums).encode()

    root = f"capdr-{release}-linux-{platform.machine()}"
    path = binary.with_name(f"{root}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(f"{root}/{name}")
            entry.size, entry.mtime = len(data), int(binary.stat().st_mtime)
            entry.mode = 0o755 if name == "capdr" else 0o644
            archive.addfile(entry, io.BytesIO(data))
    return path


if __name__ == "__main__":
    print(f"wrote {sys.argv[1]} and {_pack(*map(Path, sys.argv[1:]))}")
