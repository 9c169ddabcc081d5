"""`--each-property` and `--list-properties`."""

from pathlib import Path

from capdr._options import Options
from capdr._read.design import Design
from capdr._run.each_property import input_files, list_properties, survey, verify_each
from capdr._run.result import Result
from capdr._run.results_folder import ResultsFolder
from capdr._system.signals import StoppedError, stopping_on_signals
from capdr.cli._console import announce, say
from witness.text import printable

_REACHABILITY = {"sat": "reachable", "unsat": "unreachable", "unknown": "unknown"}


def solve_each(
    model: Design | Path, options: Options, folder: Path | None, junit: Path | None
) -> tuple[str, bool]:
    """The verdict for all properties together, and whether a rejection left it unknown."""
    try:
        with stopping_on_signals():
            results = verify_each(
                model,
                options,
                covers=True,
                folder=folder,
                junit=junit,
                on_result=report_property,
            )
    except (StoppedError, TimeoutError) as error:
        say(f"capdr: {error}")
        return "unknown", False
    results = [result for result in results if result.subject and result.subject.kind != "cover"]
    verdicts = {result.verdict for result in results}
    verdict = next((each for each in ("sat", "unknown") if each in verdicts), "unsat")
    return verdict, verdict == "unknown" and any(result.rejected for result in results)


def print_properties(model: Design | Path, options: Options, folder: Path | None) -> bool:
    """With a folder, it also writes each one's model. Returns whether it has got that far."""
    try:
        with stopping_on_signals():
            if folder:
                kept = ResultsFolder(folder, input_files(model))
                results = survey(model, options, True, kept, None, solves=False)
                properties = [result.subject for result in results if result.subject]
            else:
                properties = list_properties(model, options)
    except (StoppedError, TimeoutError) as error:
        say(f"capdr: {error}")
        return False
    announce(*(f"{each.key} {each.kind} {printable(each.name)}" for each in properties))
    return True


def report_property(result: Result) -> None:
    subject = result.subject
    assert subject
    is_cover = subject.kind == "cover"
    outcome = f"{_REACHABILITY[result.verdict]:11}" if is_cover else f"{result.verdict:7}"
    remarks = [result.reason] if result.reason and not result.bounded else []
    if result.depth is not None:
        remarks.append(f"{'not reached' if is_cover else 'holds'} up to step {result.depth}")
    remark = f" ({'; '.join(remarks)})" if remarks else ""
    say(f"{subject.key} {outcome} {printable(subject.name)}{remark}")
    for clause in result.clauses() if result.invariant else ():
        say(f"    {clause}")
