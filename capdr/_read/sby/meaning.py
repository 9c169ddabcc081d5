"""Makes of a design's model the one that SymbiYosys would check in a task's mode.

There a clocked assertion or cover passes through a register, and so counts one step late. That
decides what lies within a depth, and which assumptions a failing run must still obey.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from capdr._read.editing import Editor, edit, entries, sections
from capdr._read.goals import CLOCKED, COVER, GUESSED, goals
from capdr._read.sby.lines import Line
from capdr._read.sby.script import Change, Script
from capdr._read.sby.settings import Settings
from witness.models import Model

WATCHED = "$assertion "
"""Marks the outputs that show, in a cover's trace, whether an assertion fails."""


@dataclass(frozen=True)
class _Check:
    kind: str
    name: str
    event: int
    """That an assertion or assumption is violated, or that a cover is reached."""
    is_late: bool


def task_model(model: Model, settings: Settings, script: Script) -> Model:
    """It has the properties of the mode alone, and perhaps none."""
    editor = edit(model)
    clocked = {} if script.multiclock else goals(model, CLOCKED)
    events = [("assert", *entry) for entry in entries(model, "bads")]
    events += [("assume", name, editor.negate(bit)) for name, bit in entries(model, "constraints")]
    events += [("cover", *entry) for entry in goals(model, COVER).items()]
    checks = [_Check(kind, name, event, name in clocked) for kind, name, event in events]
    changes = [*script.changes, *_changes_of_mode(settings)]
    for change in changes:
        checks = [*_changed(editor, checks, change)]

    def final(kind: str, skip: int = 0) -> Iterator[tuple[str, int]]:
        for check in (check for check in checks if check.kind == kind):
            event = editor.delayed(check.event) if check.is_late else check.event
            yield check.name, _after(editor, skip, event)

    assumptions = [(name, editor.negate(event)) for name, event in final("assume")]
    for name in goals(model, GUESSED).keys() & dict(assumptions).keys():
        raise Line(name, "").unsupported("turning this assertion into an assumption")
    outputs = [entry for entry in entries(model, "outputs") if not entry[0].startswith(COVER)]
    bads = [*final("assert", settings.skip)]
    if settings.mode == "cover":
        outputs += [(WATCHED + name, event) for name, event in bads if settings.cover_assert]
        outputs += [(COVER + name, event) for name, event in final("cover", settings.skip)]
        bads = []
    removed = {kind for change in changes if change.action == "remove" for kind in change.kinds}
    justice = [] if "live" in removed else entries(model, "justice")
    fields = sections(model, bads=bads, constraints=assumptions, outputs=outputs, justice=justice)
    return editor.finish(**fields, fairness=() if "fair" in removed else model.fairness)


def _changes_of_mode(settings: Settings) -> Iterator[Change]:
    if settings.assume_early:
        yield Change("early", ("assume",))
    yield (
        Change("assume", ("assert",))
        if settings.mode == "live"
        else Change("remove", ("live", "fair"))
    )


def _changed(editor: Editor, checks: list[_Check], change: Change) -> Iterator[_Check]:
    for check in checks:
        if check.kind not in change.kinds or not re.fullmatch(change.names, check.name):
            yield check
        elif change.action == "early":
            yield replace(check, is_late=False)
        elif change.action == "skip":
            yield replace(check, event=_after(editor, change.steps, check.event))
        elif change.action != "remove":
            yield replace(check, kind=change.action)


def _after(editor: Editor, steps: int, event: int) -> int:
    """The event, except in the first steps."""
    has_begun = editor.negate(editor.false)
    for _ in range(steps):
        has_begun = editor.delayed(has_begun)
    return editor.both(has_begun, event) if steps else event
