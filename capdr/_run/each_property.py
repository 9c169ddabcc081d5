"""The way into deciding each property on its own, and into listing them."""

import logging
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from capdr._options import Options
from capdr._ranking.choice import RankerChoice, choose_ranker
from capdr._read.design import Design
from capdr._read.selection import Property
from capdr._read.source import Source
from capdr._run.each.ledger import Ledger
from capdr._run.each.parts import Parts
from capdr._run.each.question import Questions
from capdr._run.each.survey import Survey
from capdr._run.junit import Case, Trouble, format_junit
from capdr._run.result import Result, unknown
from capdr._run.results_folder import ResultsFolder
from capdr._run.setup import Setup, prepare
from capdr._run.start import Elaborated, is_design, load_selected, supervisor_of
from capdr._run.vacuity import examine_assumptions, is_safe
from capdr._system.output import ensure_writable, write_all
from capdr._system.signals import StoppedError, uninterrupted
from capdr._system.supervisor import Supervisor

_log = logging.getLogger(__name__)


def list_properties(model: Source, options: Options | None = None) -> list[Property]:
    """The properties and covers of a model, or those that the options' patterns choose.

    Raises InputError, and TimeoutError if a limit strikes before the model is read.

    >>> design = Design(["examples/handshake.sv"], top="handshake")
    >>> [each.key for each in list_properties(design, Options(skip=["asked_for"]))]
    ['b1', 'j0', 'c0']
    """
    options = options or Options()
    try:
        with supervisor_of(model, options) as supervisor:
            return load_selected(model, options, supervisor, with_covers=True)[1]
    except (StoppedError, MemoryError) as error:
        raise TimeoutError(str(error) or "out of memory") from None


def verify_each(
    model: Source,
    options: Options | None = None,
    *,
    covers: bool = False,
    folder: str | os.PathLike[str] | None = None,
    junit: str | os.PathLike[str] | None = None,
    on_result: Callable[[Result], None] | None = None,
) -> list[Result]:
    """Like `verify`, with one result for each property: safety, then liveness, then any covers.

    A result's `subject` is its property. Its `model` has that property alone, and its certificate
    refers to that model. With `covers`, a design's covers get results too, where `sat` means that
    one is reached. `on_result` gets each result as soon as it is there. Models, certificates and
    waveforms go to `folder`, and a report to `junit`.

    The limits cover all properties together. Raises TimeoutError if the run ends before the model
    is read, as the properties are not known then.

    >>> design = Design(["examples/handshake.sv"], top="handshake", parameters={"PATIENCE": 2})
    >>> [result.verdict for result in verify_each(design, covers=True)]
    ['unsat', 'sat', 'unsat', 'sat']
    """
    inputs = input_files(model)
    kept = None if folder is None else ResultsFolder(Path(folder), inputs)
    if junit is not None:
        ensure_writable(Path(junit), *inputs)

    def report(cases: list[Case]) -> None:
        suite = (isinstance(model, Design) and model.top) or (inputs[0].stem if inputs else "model")
        if junit is not None:
            write_all({Path(junit): format_junit({suite: cases})})

    try:
        results = survey(model, options or Options(), covers, kept, on_result)
    except TimeoutError as error:
        report([Case("reading", 0, "error", str(error))])
        raise
    report([*map(_case, results)])
    return results


def input_files(model: Source) -> list[Path]:
    if isinstance(model, Design):
        return [*map(Path, model.sources)]
    return [Path(model)] if isinstance(model, str | os.PathLike) else []


def _case(result: Result) -> Case:
    assert result.subject
    trouble: Trouble | None = None
    if result.subject.kind == "cover":
        trouble = "failure" if result.verdict == "unsat" or result.bounded else None
    elif result.verdict == "sat":
        trouble = "failure"
    if result.verdict == "unknown" and not result.bounded:
        trouble = "error" if result.rejected else "skipped"
    seconds = float(result.statistics["solve_seconds"] or 0)
    return Case(result.subject.name, seconds, trouble, result.summary())


def survey(
    source: Source | Elaborated,
    options: Options,
    with_covers: bool,
    folder: ResultsFolder | None,
    on_result: Callable[[Result], None] | None,
    *,
    solves: bool = True,
) -> list[Result]:
    """Unless it `solves`, it only writes the folder's models."""
    if options.replay_log is not None:
        raise ValueError("a replay log covers one run, so it cannot go with each property")
    ranker = choose_ranker(options.ranker, options.engine)
    supervisor = supervisor_of(source, options)
    ledger, dead_end, reason = None, None, "it has not been decided"

    def undecided(reason: str) -> Result:
        return unknown(reason, options, ranker.name, supervisor.elapsed())

    try:
        with supervisor:
            model, chosen = load_selected(source, options, supervisor, with_covers=with_covers)
            parts = supervisor.call("reading", partial(Parts, model, is_design=is_design(source)))
            ledger = Ledger(parts, chosen, options.max_depth, undecided, folder, on_result)
            ledger.write_models()
            if chosen and solves:
                dead_end = _decide(supervisor, ledger, options, ranker, is_design(source))
    except (StoppedError, MemoryError) as error:
        reason = str(error) or "out of memory"
    with uninterrupted():
        if ledger is None:
            if folder:
                folder.clear()
            raise TimeoutError(reason)
        ledger.close(reason)
    return [replace(ledger.results[each], dead_end=dead_end) for each in ledger.properties]


def _decide(
    supervisor: Supervisor,
    ledger: Ledger,
    options: Options,
    ranker: RankerChoice,
    for_designer: bool,
) -> int | None:
    """Returns the step that the assumptions let no run reach, if it finds one."""
    parts = ledger.parts
    assertions = {each.name for each in ledger.properties if each.kind != "cover"}
    antecedents = [goal for name, goal in parts.antecedents.items() if name in assertions]
    swept = [*(each for each in ledger.properties if each.kind != "liveness"), *antecedents]
    model = parts.model(swept or [*ledger.properties])
    setup = Setup(model, supervisor.call("preprocessing", partial(prepare, model)), options, ranker)
    questions = Questions(parts, setup, swept, for_designer, ledger.keeps_files)
    (survey := Survey(supervisor, questions, ledger)).run()
    if not for_designer:
        return None
    dead_end = None
    with suppress(StoppedError):
        dead_end = examine_assumptions(supervisor, setup, parts.model([*ledger.properties]))
        results = ledger.results.items()
        failed = {each.name for each, result in results if result.verdict == "sat"}
        for goal in (each for each in antecedents if each not in survey.reached):
            if goal.name not in failed and is_safe(supervisor, setup, parts.model([goal])):
                _log.warning("%s holds vacuously: its antecedent can never hold", goal.name)
    return dead_end
