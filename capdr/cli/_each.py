"""`capdr MODEL --each-property FOLDER`."""

import json
from pathlib import Path

from capdr._options import Options
from capdr._read.design import Design
from capdr._run.each_property import verify_each
from capdr._run.result import Result
from capdr._system.output import OutputError, ensure_writable, reporting, write_all
from capdr._system.signals import StoppedError, stopping_on_signals
from capdr.cli._console import say
from witness import WordModel
from witness.names import justice_names, property_names
from witness.text import printable
from witness.words.writer import format_words
from witness.writer import format_aiger

_RESULTS = "results.json"
_RESULTS_FORMAT = 1
_SUFFIXES = ("vcd", "trace", "witness.aig", "witness.btor2")


def solve_each(model: Design | Path, options: Options, folder: Path) -> tuple[str, bool]:
    """The verdict for all properties together, and whether a rejection left it unknown."""
    _prepare(folder)
    try:
        with stopping_on_signals():
            results = verify_each(model, options)
    except (StoppedError, TimeoutError) as error:
        say(f"capdr: {error}")
        return "unknown", False
    _write(results, folder, [*map(Path, model.sources)] if isinstance(model, Design) else [model])
    for result in results:
        remark = f" ({result.reason})" if result.reason else ""
        say(f"{_stem(result)} {result.verdict:7} {printable(_name(result))}{remark}")
        for clause in result.clauses() if result.invariant else ():
            say(f"    {clause}")
    verdicts = {result.verdict for result in results}
    verdict = next((each for each in ("sat", "unknown") if each in verdicts), "unsat")
    return verdict, verdict == "unknown" and any(result.rejected for result in results)


def _prepare(folder: Path) -> None:
    with reporting(folder):
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()) and not (folder / _RESULTS).exists():
            raise OutputError(folder, f"it holds files but no {_RESULTS}; choose an empty folder")
    ensure_writable(folder / _RESULTS)


def _name(result: Result) -> str:
    assert result.model
    return [*property_names(result.model), *justice_names(result.model)][0]


def _stem(result: Result) -> str:
    assert result.model
    return Path(result.model.name).stem


def _write(results: list[Result], folder: Path, inputs: list[Path]) -> None:
    contents: dict[str, bytes] = {}
    rows = []
    for result in results:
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
        rows.append({"name": _name(result), **files, "statistics": result.statistics})
    table = {"format": _RESULTS_FORMAT, "properties": rows}
    contents[_RESULTS] = f"{json.dumps(table, indent=2)}\n".encode()
    for name in contents:
        ensure_writable(folder / name, *inputs)
    write_all({folder / name: content for name, content in contents.items()})
    # An earlier run's trace must not lie beside a new proof, nor the reverse.
    for stem in map(_stem, results):
        for name in (f"{stem}.{suffix}" for suffix in _SUFFIXES):
            if name not in contents:
                with reporting(folder / name):
                    (folder / name).unlink(missing_ok=True)
