"""Completes Nuitka's folder with glibc, and packs it for the launcher.

Usage: payload.py FOLDER PAYLOAD

For each file, the payload has its relative path, a zero byte and one Zstandard frame.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import zstandard

_LEVEL = 17
_LOCALE = Path("/usr/lib/locale/C.utf8/LC_CTYPE")


def _add_system_libraries(folder: Path) -> None:
    """The loader is among them."""
    programs = [folder / "capdr.bin", *folder.rglob("*.so*")]
    needs = subprocess.check_output(["ldd", *programs], text=True)
    for library in map(Path, set(re.findall(r"(/.*) \(0x", needs))):
        if not (folder / library.name).exists():
            shutil.copy(library, folder)
    # Without a UTF-8 locale, Nuitka aborts on any argument that is not ASCII.
    (folder / _LOCALE.parent.name).mkdir(exist_ok=True)
    shutil.copy(_LOCALE, folder / _LOCALE.parent.name)


def _pack(folder: Path) -> bytes:
    compressor = zstandard.ZstdCompressor(_LEVEL, write_checksum=True)
    return b"".join(
        os.fsencode(path.relative_to(folder)) + b"\0" + compressor.compress(path.read_bytes())
        for path in sorted(folder.rglob("*"))
        if path.is_file()
    )


if __name__ == "__main__":
    folder, payload = map(Path, sys.argv[1:])
    _add_system_libraries(folder)
    payload.write_bytes(_pack(folder))
