"""`capdr MODEL --each-property FOLDER`."""

import json
from pathlib import Path

from capdr._options import Options
from capdr._read.design import Design
from capdr._read.goals import COVER
from capdr._run.each_property import survey
from capdr._run.result import Result
from capdr._run.single_properties import sole_name
from capdr._system.output import OutputError, ensure_writable, reporting, write_all
from capdr._system.signals import StoppedError, stopping_on_signals
from capdr.cli._console import say
from witness import WordModel
from witness.text import printable
from witness.words.writer import format_words
from witness.writer import format_aiger

_RESULTS = "results.json"
_RESULTS_FORMAT = 1
_REACHABILITY = {"sat": "reachable", "unsat": "unreachable", "unknown": "unknown"}
_SUFFIXES = ("vcd", "trace", "witness.aig", "witness.btor2")


def solve_each(model: Design | Path, options: Options, folder: Path) -> tuple[str, bool]:
    """The verdict for all properties together, and whether a rejection left it unknown."""
    _prepare(folder)
    try:
        with stopping_on_signals():
            results, covers = survey(model, options, with_covers=True)
    except (StoppedError, TimeoutError) as error:
        say(f"capdr: {error}")
        return "unknown", False
    inputs = [*map(Path, model.sources)] if isinstance(model, Design) else [model]
    _write({"properties": results, "covers": covers}, folder, inputs)
    for result in results:
        _report(result, f"{result.verdict:7}")
    for result in covers:
        _report(result, f"{_REACHABILITY[result.verdict]:11}")
    verdicts = {result.verdict for result in results}
    verdict = next((each for each in ("sat", "unknown") if each in verdicts), "unsat")
    return verdict, verdict == "unknown" and any(result.rejected for result in results)


def _report(result: Result, outcome: str) -> None:
    remark = f" ({result.reason})" if result.reason else ""
    say(f"{_stem(result)} {outcome} {printable(_name(result))}{remark}")
    for clause in result.clauses() if result.invariant else ():
        say(f"    {clause}")


def _prepare(folder: Path) -> None:
    with reporting(folder):
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()) and not (folder / _RESULTS).exists():
            raise OutputError(folder, f"it holds files but no {_RESULTS}; choose an empty folder")
    ensure_writable(folder / _RESULTS)


def _name(result: Result) -> str:
    assert result.model
    return sole_name(result.model).removeprefix(COVER)


def _stem(result: Result) -> str:
    assert result.model
    return Path(result.model.name).stem


def _write(sections: dict[str, list[Result]], folder: Path, inputs: list[Path]) -> None:
    contents: dict[str, bytes] = {}
    results = [(key, result) for key, section in sections.items() for result in section]
    rows: dict[str, list[object]] = {key: [] for key in sections}
    for key, result in results:
        assert result.model
        contents[result.model.name] = (
            format_words(result.model)
            if isinstance(result.model, WordModel)
            else format_aiger(result.model, binary=True)
        )
        certificate = None
        if result.certificate:
            kind = (
                "trace" if result.verdict == "sat" else f"witness{Path(result.model.name).suffix}"
            )
            certificate = f"{_stem(result)}.{kind}"
            contents[certificate] = result.certificate
        if result.verdict == "sat":
            contents[f"{_stem(result)}.vcd"] = result.waveform().encode()
        files = {"model": result.model.name, "certificate": certificate}
        rows[key].append({"name": _name(result), **files, "statistics": result.statistics})
    table = {"format": _RESULTS_FORMAT, **rows}
    contents[_RESULTS] = f"{json.dumps(table, indent=2)}\n".encode()
    for name in contents:
        ensure_writable(folder / name, *inputs)
    write_all({folder / name: content for name, content in contents.items()})
    # An earlier run's trace must not lie beside a new proof, nor the reverse.
    for stem in (_stem(result) for _, result in results):
        for name in (f"{stem}.{suffix}" for suffix in _SUFFIXES):
            if name not in contents:
                with reporting(folder / name):
                    (folder / name).unlink(missing_ok=True)
