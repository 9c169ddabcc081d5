"""Runs one task of a job."""

import logging
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from capdr._options import Options
from capdr._read.goals import COVER, goals
from capdr._read.sby.lines import UnsupportedError
from capdr._read.sby.settings import Settings, read_settings
from capdr._read.sby.task import elaborate_task, task_sections
from capdr._run.each_property import survey
from capdr._run.result import Result
from capdr._run.results_folder import ResultsFolder
from capdr._run.sby.judgement import Status, judge_assertions, judge_covers
from capdr._run.start import Elaborated
from capdr._run.verify import run
from capdr._system.signals import StoppedError, pending_stop
from capdr._system.supervisor import Supervisor
from witness import InputError

_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class TaskResult:
    """How a task of a SymbiYosys job has ended."""

    task: str
    """Its name. The one task of a job that names none has the name of the file."""
    status: Status
    """`PASS`, `FAIL`, `UNKNOWN` or `ERROR`."""
    reason: str
    """One line that says why."""
    expected: tuple[str, ...]
    """The job's `expect`, such as `("pass",)`."""
    is_expected: bool
    """Whether the status is among those. A refusal of something unsupported never is."""
    seconds: float
    """Wall time."""
    results: Sequence[Result] = field(default=(), repr=False)
    """With the certificates: one for all assertions together, or one for each property."""


@dataclass
class TaskRun:
    job: Path
    task: str | None
    options: Options
    folder: ResultsFolder | None
    each_property: bool
    on_property: Callable[[Result], None] | None
    _settings: Settings = field(default_factory=Settings)
    _results: Sequence[Result] = ()
    _start: float = field(default_factory=time.monotonic)

    def run(self) -> TaskResult:
        is_refused = False
        if self.folder:
            self.folder.clear()
        try:
            status, reason = self._decide(self._read())
        except InputError as error:
            status, reason, is_refused = "ERROR", str(error), isinstance(error, UnsupportedError)
        except (StoppedError, TimeoutError) as error:
            status, reason = "UNKNOWN", str(error)
        seconds, expected = time.monotonic() - self._start, self._settings.expect
        is_late = status == "UNKNOWN" and seconds >= (self._settings.timeout or math.inf)
        ending = "timeout" if is_late else status.lower()
        return TaskResult(
            task=self.task or self.job.stem,
            status=status,
            reason=reason,
            expected=expected,
            is_expected=ending in expected and not is_refused,
            seconds=seconds,
            results=self._results,
        )

    def _read(self) -> Elaborated:
        options = self.options
        if reason := pending_stop():
            raise StoppedError(reason)
        with Supervisor(options.time_limit, options.memory_limit) as supervisor:
            sections = supervisor.call("reading", partial(task_sections, self.job, self.task))
        self._settings = settings = read_settings(self.job, sections)
        limit = min(filter(None, [options.time_limit, settings.timeout]), default=None)
        supervisor = Supervisor(limit, options.memory_limit)
        with TemporaryDirectory(prefix="capdr-") as folder, supervisor:
            elaborate = partial(elaborate_task, self.job, sections, settings, Path(folder))
            return Elaborated(supervisor.call("elaboration", elaborate), supervisor)

    def _decide(self, design: Elaborated) -> tuple[Status, str]:
        settings, model = self._settings, design.model
        is_cover = settings.mode == "cover"
        if settings.mode == "prep":
            return "PASS", "the design elaborates"
        if not (goals(model, COVER) if is_cover else model.bads or model.justice):
            _log.warning("the design has nothing to check in the mode %s", settings.mode)
            return "PASS", "there is nothing to check"
        options = self.options
        if settings.mode in ("bmc", "cover"):
            options = replace(options, max_depth=settings.depth - 1)
        if is_cover or self.each_property or settings.keep_going:
            self._results = survey(design, options, is_cover, self.folder, self.on_property)
        else:
            self._results = [run(design, options, for_designer=True)]
            if self.folder:
                self.folder.keep_whole(self._results[0])
        return (judge_covers if is_cover else judge_assertions)(settings, self._results)
