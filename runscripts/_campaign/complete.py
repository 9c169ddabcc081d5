"""Run what is still open of a campaign, and store each result as it arrives."""

import sys
from collections import Counter
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from runscripts._campaign.job import Job, run_job
from runscripts._campaign.store import Campaign, planned_runs
from runscripts._common.executor import Executor, progress_bar
from runscripts._common.files import plain_name
from runscripts._common.records import Model, Record

RLIMITS_NOTE = "note: running without cgroups: rlimits apply, and memory is sampled"


def used_rlimits(record: Record) -> bool:
    return any(step and step.limiter == "rlimits" for step in (record.run, record.check))


def complete(
    campaign: Campaign,
    paths: dict[Model, Path],
    executor: Executor,
    *,
    keep_certificates: bool = False,
) -> None:
    jobs = [replace(job, keep_certificate=keep_certificates) for job in _open_jobs(campaign, paths)]
    if not jobs:
        return
    done = len(campaign.records)
    outcomes = Counter(record.outcome for record in campaign.records.values())
    noted = False
    with (
        progress_bar(done + len(jobs), done) as progress,
        closing(executor(run_job, jobs)) as results,
    ):
        for result in results:
            result.save_files(campaign.folder)  # First, so that every record has its log.
            campaign.append(result.record)
            if not noted and used_rlimits(result.record):
                progress.write(RLIMITS_NOTE, file=sys.stderr)
                noted = True
            outcomes[result.record.outcome] += 1
            tally = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common())
            progress.set_postfix_str(tally, refresh=False)
            progress.update()


def _open_jobs(campaign: Campaign, paths: dict[Model, Path]) -> list[Job]:
    manifest = campaign.manifest
    tools = {tool.name: tool for tool in manifest.tools}
    models = {model.name: (number, model) for number, model in enumerate(manifest.models, 1)}
    jobs = []
    for tool, seed, name in planned_runs(manifest):
        if (tool, seed, name) not in campaign.records:
            number, model = models[name]  # The number tells apart models with like names.
            variant = "" if seed is None else f"-seed{seed}"
            log = f"logs/{tool}/{number}-{plain_name(Path(name).stem)}{variant}.log"
            jobs.append(Job(tools[tool], seed, model, paths[model], manifest.conditions, log))
    return jobs
