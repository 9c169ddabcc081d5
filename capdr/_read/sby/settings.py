"""What the sections `[options]` and `[engines]` say of a task."""

import re
from dataclasses import dataclass
from pathlib import Path

from capdr._read.sby.lines import Line, Section

_MODES = ("prove", "bmc", "cover", "live", "prep")
_ENDINGS = ("pass", "fail", "unknown", "error", "timeout", "cancelled")
_SWITCHES = ("multiclock", "cover_assert", "assume_early")
_WITHOUT_EFFECT = "wait vcd vcd_sim fst cycle_width aigsmt tbtop make_model append append_assume"
_HARMLESS_TO_SMTBMC = ("--noincr", "--noinfo", "--noprogress", "--dump-all", "--unroll")


@dataclass
class Settings:
    mode: str = ""
    depth: int = 20
    """How many steps the modes bmc and cover examine."""
    skip: int = 0
    """How many of the first steps they pass over."""
    timeout: int | None = None
    expect: tuple[str, ...] = ("pass",)
    multiclock: bool = False
    cover_assert: bool = False
    assume_early: bool = True
    keep_going: bool = False
    """Whether an engine is told to decide each assertion."""
    presat: bool = False
    """Whether it is an error if the assumptions allow no run of `depth` steps, as for smtbmc."""


def read_settings(path: Path, sections: list[Section]) -> Settings:
    settings = Settings()
    for section in sections:
        if section.name in ("setup", "stage"):
            raise section.header.unsupported(f"the section [{section.name}]")
        for line in section.lines if section.name == "options" else ():
            _set_option(settings, line)
    if not settings.mode:
        raise Line(str(path), "").error("[options] gives no mode, such as 'mode prove'")
    for section in sections:
        if section.name == "engines" and section.argument in ("", settings.mode):
            for line in section.lines:
                _note_engine(settings, line)
    if settings.mode not in ("bmc", "cover"):
        settings.skip = 0
    return settings


def _set_option(settings: Settings, line: Line) -> None:
    name, *rest = re.sub(r"\s#.*", "", line.text).split()
    value = " ".join(rest)
    if name in _WITHOUT_EFFECT.split() or (name, value) == ("skip_prep", "off"):
        return
    if name == "mode":
        settings.mode = _one_of(line, name, value, _MODES)
    elif name == "expect":
        words = value.lower().split(",")
        settings.expect = tuple(_one_of(line, name, word.strip(), _ENDINGS) for word in words)
    elif name in _SWITCHES:
        setattr(settings, name, _one_of(line, name, value, ("on", "off")) == "on")
    elif (name, value) == ("timeout", "none"):
        settings.timeout = None
    elif name in ("depth", "skip", "timeout"):
        least = int(name != "skip")
        if not re.fullmatch(r"[0-9]{1,9}", value) or int(value) < least:
            raise line.error(f"{name} needs a whole number from {least}, not '{value}'")
        setattr(settings, name, int(value))
    else:
        raise line.unsupported(f"the option {name}")


def _one_of(line: Line, name: str, value: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise line.error(f"{name} must be one of {', '.join(choices)}, not '{value}'")
    return value


def _note_engine(settings: Settings, line: Line) -> None:
    """CAPDR's own engines run instead, but a few options bear on the verdict."""
    words = line.text.split()
    settings.keep_going |= "--keep-going" in words
    if words[0] == "smtbmc":
        settings.presat |= "--nopresat" not in words
        for word in words[words.index("--") + 1 :] if "--" in words else ():
            if word.startswith("-") and word not in ("--", *_HARMLESS_TO_SMTBMC):
                raise line.unsupported(f"the option {word} of smtbmc")
