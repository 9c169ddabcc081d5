"""Turn a user's command into a tool: find it, identify it, and fill in its placeholders."""

import shutil
from pathlib import Path

from runscripts._common.errors import BenchError
from runscripts._common.files import excerpt, sha256
from runscripts._common.records import Limits, Tool
from runscripts._measure import measure
from runscripts._measure.request import Request, Scratch, scratch_folder

IMAGE_PREFIX = "docker:"
STATS_FILE = "stats.json"
_VERSION_LIMITS = Limits(seconds=10, memory_mb=2000, cores=1)


def find_image(spelling: str) -> str | None:
    """Return the identifier of the image if `spelling` is docker:IMAGE."""
    if not spelling.startswith(IMAGE_PREFIX):
        return None
    from runscripts._measure.container import image_id  # Slow to import, and seldom needed.

    return image_id(spelling.removeprefix(IMAGE_PREFIX))


def define_tool(name: str, words: list[str], certificates: bool) -> Tool:
    if image := find_image(words[0]):
        command, digest = words[1:], image.removeprefix("sha256:")
    elif executable := shutil.which(words[0]):
        # The tool runs in a folder of its own, where relative paths would lead nowhere.
        command = [str(Path(executable).absolute()), *map(_anchor, words[1:])]
        digest = sha256(Path(executable))
    else:
        raise BenchError(f"{words[0]}: no such executable")
    return Tool(name, command, image, certificates, ask_version(command, image), digest)


def _anchor(word: str) -> str:
    return str(Path(word).absolute()) if word.startswith(("./", "../")) else word


def ask_version(command: list[str], image: str | None = None) -> str | None:
    with scratch_folder() as scratch:
        words = [*fill(command, 0, scratch), "--version"]
        result = measure(Request(words, image, _VERSION_LIMITS, False, scratch, scratch.root))
        first_line = excerpt(scratch.stdout).strip().partition("\n")[0][:200]
    return first_line if first_line and result.status == 0 else None


def fill(command: list[str], seed: int | None, scratch: Scratch) -> list[str]:
    stats = str(scratch.work / STATS_FILE)
    return [word.replace("{seed}", str(seed)).replace("{stats}", stats) for word in command]


def seeds_of(tool: Tool, seeds: list[int]) -> list[int | None]:
    """A tool that takes no seed would only repeat itself, so it runs once."""
    return [*seeds] if any("{seed}" in word for word in tool.command) else [None]
