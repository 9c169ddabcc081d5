"""Says of a task's results what SymbiYosys would."""

from collections.abc import Sequence
from typing import Literal

from capdr._read.sby.meaning import WATCHED
from capdr._read.sby.settings import Settings
from capdr._run.result import Result

Status = Literal["PASS", "FAIL", "UNKNOWN", "ERROR"]


def judge_assertions(settings: Settings, results: Sequence[Result]) -> tuple[Status, str]:
    """One result for all assertions together, or one for each."""
    if failures := [result for result in results if result.verdict == "sat"]:
        return "FAIL", _first_of(failures[0].failure(), len(failures))
    if still_open := [result for result in results if result.reason and not result.bounded]:
        return "UNKNOWN", _first_of(still_open[0].summary(), len(still_open))
    end = min((each.dead_end for each in results if each.dead_end is not None), default=None)
    if settings.presat and end is not None and end < settings.depth:
        return "ERROR", f"the assumptions cannot all hold in step {end}"
    if any(result.bounded for result in results):
        return "PASS", f"no assertion fails within {settings.depth} steps, which has no certificate"
    return "PASS", "the assertions hold for ever, with a checked proof"


def judge_covers(settings: Settings, results: Sequence[Result]) -> tuple[Status, str]:
    if missed := [result for result in results if result.verdict == "unsat" or result.bounded]:
        assert missed[0].subject
        how = f"not reached within {settings.depth} steps" if missed[0].bounded else "unreachable"
        return "FAIL", _first_of(f"{missed[0].subject.name} is {how}", len(missed))
    for result in (each for each in results if settings.cover_assert and each.verdict == "sat"):
        for step in result.trace():
            for name in (name for name in step if name.startswith(WATCHED) and step[name]):
                return "FAIL", f"{name.removeprefix(WATCHED)} fails before {result.failure()}"
    if still_open := [result for result in results if result.verdict == "unknown"]:
        return "UNKNOWN", _first_of(still_open[0].summary(), len(still_open))
    return "PASS", f"every cover is reached, {len(results)} in all, with checked traces"


def _first_of(text: str, count: int) -> str:
    return text if count == 1 else f"{text}, and likewise {count - 1} more"
